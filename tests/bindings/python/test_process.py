"""The package as a guest in its process: signatures, memory, threads and Ctrl-C."""

import ctypes
import gc
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import caprecap
import pytest
from caprecap import _abi
from common import DATA, prototypes

HOURS_OF_WORK = {"phi": "~time*mass", "p": "~time", "ci": "bootstrap", "resamples": 100000, "threads": 1}

SHAPES = {None: {"void"}, ctypes.c_int: {"int"}, ctypes.c_size_t: {"size_t"}, ctypes.c_double: {"double"},
          ctypes.c_char_p: {"char*"}, ctypes.c_void_p: {"void*", "handle*"}, ctypes.py_object: {"void*"},
          _abi.TextHandle: {"char*"}, _abi.ProgressCallback: {"callback"}}


def shapes_of(kind):
    if kind in SHAPES:
        return SHAPES[kind]
    return {"handle*"} if issubclass(kind, _abi.Handle) else {f"{shape}*" for shape in shapes_of(kind._type_)}


def test_signatures_match_the_header():
    header = prototypes()
    for name, (returned, arguments) in _abi.SIGNATURES.items():
        for kind, shape in zip([returned, *arguments], header[f"caprecap_{name}"], strict=True):
            assert shape in shapes_of(kind), name


def test_100000_fits_do_not_grow_the_process():
    # In a new process, where no memory that an earlier test freed can hide a leak.
    subprocess.run([sys.executable, "-c", "import test_process; test_process.fit_in_a_loop()"], check=True,
                   env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)})


def fit_in_a_loop():
    def size_after(count):
        for i in range(count):
            result = caprecap.fit(b"caught,recaptured\n100,0\n50,10\n", "chapman", intervals=2, ci="wald")
            if i % 100 == 0:
                result.estimates, repr(result), result.plot(), caprecap.Result.from_json(result.to_json())
                caprecap.Model(DATA / "batch.csv", "batch").loglik([0, 0])
                caprecap.read(["10", "11"])
                gc.collect()  # Or the size would swing with the garbage that waits for it.
            if i % 10 == 0:
                with pytest.raises(caprecap.DataError):
                    caprecap.fit(b"ch\n10\n2\n", "chapman")
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") // 1024

    gc.freeze()
    before = size_after(3000)
    kilobytes = size_after(100_000) - before
    assert kilobytes < 500, kilobytes  # The smallest leak, 32 bytes a fit, would add 3,000.


def test_threads_share_a_dataset(histories):
    data = caprecap.read(histories)
    formulas = ["~1", "~time", "~mass", "~sex"] * 4
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda phi: caprecap.fit(data, "cjs", phi=phi), formulas))
    assert results == [caprecap.fit(data, "cjs", phi=phi) for phi in formulas]


def test_python_runs_while_the_library_works(histories):
    # Off the main thread there is no callback, so nothing but the call itself can give up the GIL.
    data, entered, stop = caprecap.read(histories), threading.Event(), threading.Event()
    real_fit, seen_inside = _abi.library.caprecap_fit, []

    def fit_without_switching(*arguments):
        entered.set()
        status = real_fit(*arguments)
        seen_inside.append(stop.is_set())
        return status

    interval = sys.getswitchinterval()
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as pool:
        patch.setattr(_abi.library, "caprecap_fit", fit_without_switching)
        sys.setswitchinterval(1000)
        try:
            future = pool.submit(caprecap.fit, data, "cjs", phi="~mass", ci="bootstrap", resamples=200, threads=1)
            entered.wait()
            stop.set()
            future.result()
        finally:
            sys.setswitchinterval(interval)
    assert seen_inside == [True]


def test_an_exception_from_progress_stops_the_work(histories):
    with pytest.raises(ZeroDivisionError):
        caprecap.fit(histories, "cjs", **HOURS_OF_WORK, progress=lambda done: 1 / 0)


@pytest.fixture
def ctrl_c():
    """Once started, it sends the signal a moment later, from another thread."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts with it ignored.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    yield timer
    timer.cancel()
    signal.signal(signal.SIGINT, previous)


def test_ctrl_c_stops_a_fit(histories, ctrl_c):
    data = caprecap.read(histories)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c.start()
        caprecap.fit(data, "cjs", **HOURS_OF_WORK)


def test_ctrl_c_keeps_the_finished_replicates_of_a_study(scenario, ctrl_c):
    def once_some_are_done(done):
        if done > 0 and ctrl_c.ident is None:
            ctrl_c.start()

    with pytest.raises(caprecap.StudyInterrupted) as caught:
        caprecap.study(**scenario, fit="popan", replicates=1_000_000, progress=once_some_are_done)
    assert not caught.value.partial.complete and 0 < caught.value.partial.replicate_count < 1_000_000

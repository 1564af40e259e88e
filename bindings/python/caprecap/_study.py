"""Simulation studies, in this process or spread over an executor."""

import os
from collections.abc import Iterable
from concurrent.futures import Executor, as_completed
from pathlib import Path

import pandas as pd

from ._abi import FilePath, ResultHandle, call, library
from ._errors import FileError, UsageError
from ._options import Option, Progress, call_watched, catalogue, handle_of, is_collection, settings_of, text_of
from ._result import Result, announce, handles_of

Settings = list[tuple[str, str]]

_DEFAULT_PARTS = 64


class StudyInterrupted(KeyboardInterrupt):
    """Ctrl-C stopped a study. `partial` is the result of the replicates that were finished."""

    __module__ = "caprecap"

    def __init__(self, partial: Result) -> None:
        super().__init__("the study was interrupted; this exception's `partial` holds the replicates that were done")
        self.partial = partial

    def __reduce__(self) -> tuple[type, tuple[Result]]:
        return StudyInterrupted, (self.partial,)


def _scenario_cell(value: Option) -> str:
    if isinstance(value, Iterable) and is_collection(value):
        return " ".join(map(text_of, value))
    return "" if pd.isna(value) else text_of(value)


def _scenario_bytes(scenarios: FilePath | pd.DataFrame | None) -> bytes | None:
    if scenarios is None:
        return None
    if isinstance(scenarios, pd.DataFrame):
        cells = [[_scenario_cell(value) for value in row] for row in scenarios.itertuples(index=False)]
        return str(pd.DataFrame(cells, columns=scenarios.columns).to_csv(index=False)).encode()
    try:
        return Path(scenarios).expanduser().read_bytes()
    except OSError as fault:
        raise FileError(f"cannot read {os.fspath(scenarios)}: {fault.strerror}") from fault


def _run(scenarios: bytes | None, settings: Settings, progress: Progress | None = None) -> ResultHandle:
    handle = ResultHandle()
    options = handle_of(settings)
    try:
        call_watched(options, progress, library.caprecap_study, scenarios, len(scenarios or b""), options, handle)
    except KeyboardInterrupt:
        if handle:
            raise StudyInterrupted(Result(handle)) from None
        raise
    return handle


def _run_part(scenarios: bytes | None, settings: Settings) -> Result:
    return Result(_run(scenarios, settings))


def _count(settings: Settings, name: str) -> int:
    text = dict(settings).get(name, str(catalogue("study")[name]["default"]))
    if not text.isdecimal() or int(text) < 1:
        raise UsageError(f"--{name} cannot be {text!r}; give a whole number from 1")
    return int(text)


def _cut(settings: Settings, parts: int) -> list[Settings]:
    """The settings for each range of replicates. The executor supplies the parallelism, so each takes one thread."""
    first, count = _count(settings, "first-replicate"), _count(settings, "replicates")
    parts = min(parts, count)
    edges = [first + count * part // parts for part in range(parts + 1)]
    shared = [setting for setting in settings if setting[0] not in ("first-replicate", "replicates")]
    return [[("threads", "1"), *shared, ("first-replicate", str(start)), ("replicates", str(end - start))]
            for start, end in zip(edges, edges[1:])]


def _merge(parts: list[Result]) -> ResultHandle:
    handle = ResultHandle()
    call(library.caprecap_study_merge, len(parts), handles_of(parts), handle)
    return handle


def _spread(executor: Executor, scenarios: bytes | None, ranges: list[Settings],
            progress: Progress | None) -> ResultHandle:
    futures = [executor.submit(_run_part, scenarios, settings) for settings in ranges]
    done: list[Result] = []
    try:
        for future in as_completed(futures):
            done.append(future.result())
            if progress is not None:
                progress(len(done) / len(futures))
    except KeyboardInterrupt:
        if done:
            raise StudyInterrupted(Result(_merge(done))) from None
        raise KeyboardInterrupt from None
    finally:
        for future in futures:
            future.cancel()
    return _merge(done)


def study(scenarios: FilePath | pd.DataFrame | None = None, *, executor: Executor | None = None,
          parts: int = _DEFAULT_PARTS, progress: Progress | None = None, **options: Option) -> Result:
    """Fits methods to many simulated datasets, and gives their bias, error and coverage in the table `summary`.

    `scenarios` is a CSV file or a DataFrame with one scenario in each row; without it the options give one. `fit`
    lists the methods, as in ``fit=["popan", "batch --phi ~time"]``.

    With a ``concurrent.futures`` `executor`, the replicates are cut into at most `parts` ranges, which run there. The
    result is the same. For Dask, pass ``client.get_executor()``.
    """
    content, settings = _scenario_bytes(scenarios), settings_of("study", options)
    if executor is None:
        return announce(_run(content, settings, progress))
    if hasattr(executor, "get_executor"):  # Dask's client has submit(), but futures of its own kind.
        raise TypeError("the executor is a Dask client; pass client.get_executor()")
    if parts < 1:
        raise UsageError(f"parts cannot be {parts}; give a whole number from 1")
    return announce(_spread(executor, content, _cut(settings, parts), progress))


def merge(parts: Iterable[Result]) -> Result:
    """Joins ranges of one study's replicates, each run with its own `first_replicate`, into the result of the whole."""
    return announce(_merge(list(parts)))

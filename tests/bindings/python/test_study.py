"""A study gives the same result wherever its replicates run."""

import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import caprecap
import pandas as pd
import pytest
from distributed import Client, LocalCluster

pytestmark = pytest.mark.filterwarnings("ignore::caprecap.CaprecapWarning")


@pytest.fixture
def options(scenario):
    return {**scenario, "fit": ["popan", "batch --p ~time"], "replicates": 30, "keep_replicates": True}


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_gives_the_local_result(options, pool):
    shares = []
    with pool(2) as executor:
        spread = caprecap.study(**options, first_replicate=5, executor=executor, parts=7, progress=shares.append)
    assert spread == caprecap.study(**options, first_replicate=5)
    assert shares == [part / 7 for part in range(1, 8)]


def test_ranges_merge_in_any_order(options):
    parts = [caprecap.study(**{**options, "replicates": 15}, first_replicate=first) for first in (16, 1)]
    assert caprecap.merge(parts) == caprecap.study(**options)
    with pytest.raises(caprecap.DataError):
        caprecap.merge([parts[0], parts[0]])


def test_scenarios_come_from_a_frame_or_a_file(tmp_path):
    frame = pd.DataFrame({"size": [200, 400], "p": [0.5, [0.3, 0.4, 0.5, 0.6]], "loss": [None, 0.1]})
    path = tmp_path / "scenarios.csv"
    path.write_text("size,p,loss\n200,0.5,\n400,0.3 0.4 0.5 0.6,0.1\n")
    options = {"occasion_count": 4, "phi": 0.8, "fit": "cjs", "replicates": 5}
    assert caprecap.study(frame, **options) == caprecap.study(path, **options)


def test_a_workers_error_reaches_the_caller(options):
    with ProcessPoolExecutor(1) as executor, pytest.raises(caprecap.UsageError, match="did you mean"):
        caprecap.study(**{**options, "fit": "popam"}, executor=executor)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None,
                      scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, memory_limit=None,
                      local_directory=str(tmp_path_factory.mktemp("dask"))) as cluster, Client(cluster) as client:
        yield client


def test_dask_gives_the_local_result(client, options):
    assert caprecap.study(**options, executor=client.get_executor()) == caprecap.study(**options)
    with pytest.raises(TypeError, match="get_executor"):
        caprecap.study(**options, executor=client)


def test_dask_gives_the_local_result_when_a_worker_is_killed(client, options):
    options["replicates"] = 200
    address, worker = next(iter(client.run(os.getpid).items()))
    pending = []

    def kill_midway(done):
        if not pending and (tasks := client.processing()[address]):
            pending.extend(tasks)
            os.kill(worker, signal.SIGKILL)

    spread = caprecap.study(**options, executor=client.get_executor(), parts=20, progress=kill_midway)
    assert pending, "the worker had no work left to lose"
    assert spread == caprecap.study(**options)
    assert address not in client.nthreads()

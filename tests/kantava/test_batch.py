import json
import subprocess
import sys
import threading
import time

import pytest
from distributed import Client, LocalCluster

from kantava import load_results
from tests.support.runs import beam, kantava, without_timings

GOOD = ("heavy", "light", "norwegian", "timber")


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    folder = tmp_path_factory.mktemp("batch")
    beam(folder, name="light")
    beam(folder, 30, name="heavy")
    beam(folder, section="400x140", material="GL30c", name="timber")
    project = beam(folder, name="norwegian").with_suffix(".toml")
    project.write_text('annex = "NO.toml"\n' + project.read_text())
    (folder / "NO.toml").write_text("[steel]\ngamma_M1 = 1.05")
    (folder / "broken.ifc").write_bytes((folder / "light.ifc").read_bytes()[:2000])
    return folder, kantava("batch", folder, "--out", folder / "local", "--jobs", 2)


def summary(out):
    return json.loads((out / "batch.json").read_bytes())["models"]


def test_one_bad_model_does_not_stop_the_others(local):
    folder, code = local
    entries = summary(folder / "local")
    assert [(entry["folder"], entry["exit_code"]) for entry in entries] == [
        (None, 2),
        *zip(GOOD, (1, 0, 0, 3), strict=True),
    ]
    assert code == 2 and "cut short" in entries[0]["message"]
    assert load_results(folder / "local/norwegian").annex.name == "NO"


def test_a_cluster_gives_the_same_results_although_a_worker_is_stopped(local):
    folder, _ = local
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--host=127.0.0.1"]
        command += ["--nthreads=1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        stopped = threading.Event()

        def stop_a_busy_worker():
            for _ in range(3000):
                if all(client.processing().values()):
                    workers[0].kill()
                    return stopped.set()
                time.sleep(0.02)
            return None

        try:
            client.wait_for_workers(2, timeout=120)
            threading.Thread(target=stop_a_busy_worker, daemon=True).start()
            kantava("batch", folder, "--out", folder / "cluster", "--scheduler", cluster.scheduler_address)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert stopped.is_set()
    assert summary(folder / "cluster") == summary(folder / "local")
    for name in GOOD:
        here, there = (without_timings(load_results(folder / where / name)) for where in ("local", "cluster"))
        assert here == there

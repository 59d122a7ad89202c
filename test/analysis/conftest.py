import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import fleet_design


@pytest.fixture
def cluster(tmp_path):
    """The address and the processes of a real scheduler and two workers, all on localhost."""
    distributed = pytest.importorskip("distributed")
    notice, processes = tmp_path / "scheduler.json", []
    search_path = os.pathsep.join([str(Path(fleet_design.__file__).parents[1]), *sys.path])

    def start(program, *options):
        command = [sys.executable, "-m", f"distributed.cli.{program}", *options]
        command += ["--scheduler-file", notice, "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        environment = os.environ | {"PYTHONPATH": search_path}
        processes.append(subprocess.Popen(command, cwd=tmp_path, env=environment))

    try:
        start("dask_scheduler", "--port", "0")
        for _ in range(2):
            start("dask_worker", "--no-nanny", "--nthreads", "1", "--local-directory", tmp_path)
        give_up = time.monotonic() + 120
        while not (notice.exists() and notice.read_text().endswith("}")):
            assert time.monotonic() < give_up
            time.sleep(0.05)
        address = json.loads(notice.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait(30)

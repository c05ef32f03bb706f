"""`--dask`, on a cluster of two workers that the tests start on loopback."""

import json
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest

from support import STEP, cli, cli_json, controller_that, write

distributed = pytest.importorskip("distributed")


@dataclass
class Cluster:
    address: str
    workers: list[subprocess.Popen[bytes]]


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    folder = tmp_path_factory.mktemp("cluster")
    processes = []

    def start(*arguments: str) -> subprocess.Popen[bytes]:
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *local]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
        return processes[-1]

    try:
        start("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        file = folder / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        workers = [start("worker", address, "--no-nanny", "--nthreads", "1") for _ in range(2)]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=300)
        yield Cluster(address, workers)
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_episodes_of_a_local_run(cluster: Cluster) -> None:
    flags = ("eval", "reach", "push", "--seeds", "1..3", "--traces", "none")
    local = cli_json(*flags, "--out", "local", plain=True)
    spread = cli_json(*flags, "--out", "spread", "--dask", cluster.address)
    assert spread["tasks"] == local["tasks"]
    assert Path("spread/episodes.csv").read_text() == Path("local/episodes.csv").read_text()


def test_a_cluster_gives_the_marks_of_a_local_run(cluster: Cluster) -> None:
    write("class/ours.py", "import armlab\nController = armlab.make_controller")
    write("class/crashes.py", controller_that("os.abort()"))
    flags = ("grade", "class", "--task", *STEP, "--seeds", "1..2")
    spread = cli_json(*flags, "--out", "spread", "--dask", cluster.address)
    assert spread == cli_json(*flags, "--out", "local")
    assert [row["score"] for row in spread["marks"]] == [0, 100]


def test_a_worker_killed_in_mid_episode_loses_nothing(cluster: Cluster) -> None:
    # On the doomed worker the controller says so and waits, so the kill surely meets an episode.
    doomed, caught = cluster.workers[0], Path("caught").absolute()
    write(
        "mine.py",
        f"""
        import os, pathlib, time, armlab
        def Controller(briefing):
            if os.getpid() == {doomed.pid}:
                pathlib.Path({str(caught)!r}).touch()
                time.sleep(600)
            return armlab.make_controller(briefing)
        """,
    )
    flags = ("eval", "reach", "--seeds", "1..8", "--controller", "mine.py")
    command = [sys.executable, "-m", "armlab", *flags, "--out", "spread", "--dask", cluster.address]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as evaluation:
        try:
            wait_until(lambda: caught.exists() or evaluation.poll() is not None)
            assert caught.exists()
            doomed.kill()
            assert evaluation.wait(timeout=300) == 0
        finally:
            evaluation.kill()
    cli_json(*flags, "--out", "local")
    assert Path("spread/episodes.csv").read_text() == Path("local/episodes.csv").read_text()


def test_an_address_without_a_scheduler_is_bad_input() -> None:
    with socket.socket() as ours:  # Bound but not listening, so it refuses.
        ours.bind(("127.0.0.1", 0))
        done = cli("eval", *STEP, "--dask", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert done.returncode == 2
    assert "dask scheduler" in done.stderr
    assert not Path("runs").exists()

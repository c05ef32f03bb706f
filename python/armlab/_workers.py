"""Where episodes run: in processes on this machine, or on a Dask cluster."""

import concurrent.futures
import ctypes
import multiprocessing
import os
import pickle
import signal
import sys
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from armlab._core import Error

Tag = TypeVar("Tag")
Answer = TypeVar("Answer")

_POLL_SECONDS = 0.1


def die_with_parent() -> None:
    """So that a killed armlab leaves no endless loop running."""
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, int(signal.SIGKILL), 0, 0, 0)


def _start_worker() -> None:
    die_with_parent()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)  # Standard output is the command's own.
    sys.stdout = sys.stderr


class Workers(ABC):
    """Runs calls in any order, with only a few handed out ahead."""

    def each(
        self, calls: Iterator[tuple[Tag, Callable[[], Answer]]], should_stop: Callable[[], bool]
    ) -> Iterator[tuple[Tag, Answer]]:
        running: dict[Any, Tag] = {}
        spent = False
        while not should_stop():
            while not spent and len(running) < 2 * self._capacity():
                call = next(calls, None)
                spent = call is None
                if call is not None:
                    running[self._submit(call[1])] = call[0]
            if not running:
                return
            for future in self._wait(list(running)):
                yield running.pop(future), self._answer(future)

    def __enter__(self) -> "Workers":
        return self

    @abstractmethod
    def __exit__(self, *_: object) -> None: ...

    @abstractmethod
    def _capacity(self) -> int: ...

    @abstractmethod
    def _submit(self, call: Callable[[], object]) -> Any: ...

    @abstractmethod
    def _wait(self, futures: list[Any]) -> list[Any]:
        """Those that are done, after a short wait for the first."""

    @abstractmethod
    def _answer(self, future: Any) -> Any: ...


class Processes(Workers):
    def __init__(self, count: int):
        self._count = count
        self._pool = concurrent.futures.ProcessPoolExecutor(
            count, multiprocessing.get_context("spawn"), _start_worker
        )
        self._others = set(multiprocessing.active_children())

    def __exit__(self, *_: object) -> None:
        # shutdown() alone would wait for a controller that never returns.
        for process in set(multiprocessing.active_children()) - self._others:
            process.kill()
        self._pool.shutdown(cancel_futures=True)

    def _capacity(self) -> int:
        return self._count

    def _submit(self, call: Callable[[], object]) -> Any:
        try:
            return self._pool.submit(call)
        except concurrent.futures.BrokenExecutor as error:
            raise _crashed() from error

    def _wait(self, futures: list[Any]) -> list[Any]:
        return list(concurrent.futures.wait(futures, _POLL_SECONDS, "FIRST_COMPLETED").done)

    def _answer(self, future: Any) -> Any:
        try:
            return future.result()
        except concurrent.futures.BrokenExecutor as error:
            raise _crashed() from error


def _crashed() -> Error:
    return Error(
        "a worker's process died; the same command resumes the batch. If the controller crashes "
        "it, armlab grade runs each episode in a process of its own and names the seed"
    )


class Cluster(Workers):
    """Dask's scheduler gives a lost worker's episodes to the others."""

    _CONNECT_SECONDS = 10
    _RECOUNT_SECONDS = 2

    def __init__(self, address: str):
        try:
            import distributed  # noqa: PLC0415 (an optional extra)
        except ImportError as error:
            raise Error('--dask needs Dask: pip install "dask[distributed]"') from error
        self._dask: Any = distributed
        self._address = address
        try:
            self._client = self._dask.Client(
                address, timeout=self._CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise Error(
                f"--dask {address}: {error}; give the address that `dask scheduler` prints"
            ) from error
        self._threads = -1
        self._counted_at = -float("inf")

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def _capacity(self) -> int:
        if time.monotonic() - self._counted_at > self._RECOUNT_SECONDS:
            try:
                threads = sum(self._client.nthreads().values())
            except (OSError, AttributeError) as error:
                raise self._lost(error) from error
            if threads == 0 != self._threads:
                print(f"Waiting for a worker to join {self._address}", file=sys.stderr)
            self._threads, self._counted_at = threads, time.monotonic()
        return max(self._threads, 1)

    def _submit(self, call: Callable[[], object]) -> Any:
        try:
            # As bytes, so that the scheduler needs no armlab of its own.
            return self._client.submit(
                lambda data: pickle.loads(data)(), pickle.dumps(call), pure=False
            )
        except Exception as error:
            raise self._lost(error) from error

    def _wait(self, futures: list[Any]) -> list[Any]:
        deadline = time.monotonic() + _POLL_SECONDS
        while not any(future.done() for future in futures) and time.monotonic() < deadline:
            time.sleep(0.005)
        return [future for future in futures if future.done()]

    def _answer(self, future: Any) -> Any:
        try:
            return future.result()
        except Error:
            raise
        except ImportError as error:
            raise Error(f"--dask: a worker lacks armlab; install it on each ({error})") from error
        except Exception as error:
            raise self._lost(error) from error

    def _lost(self, error: Exception) -> Error:
        return Error(
            f"--dask {self._address}: {type(error).__name__}: {error}\n"
            "The finished episodes are kept, and the same command resumes"
        )


def open_workers(dask_address: str, jobs: int) -> Workers:
    return Cluster(dask_address) if dask_address else Processes(jobs)

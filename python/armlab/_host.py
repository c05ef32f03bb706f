"""The `armlab` command: the C++ command line, and what it asks of Python."""

import io
import signal
import sys
from collections.abc import Callable
from pathlib import Path

from armlab import _batches, _core, _files
from armlab._grading import grade
from armlab._starters import write_starter
from armlab._workers import open_workers

__all__ = ["describe", "grade", "load", "main", "runner", "write_starter"]

_in_window = False


def main() -> int:
    global _in_window  # noqa: PLW0603 (a process runs one command)
    arguments = sys.argv[1:]
    _in_window = next((word for word in arguments if not word.startswith("-")), "") == "gui"
    # Ctrl-C is the command line's to handle, as in the plain binary.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, errors="replace")
    if "--json" in arguments:
        sys.stdout = sys.stderr  # A controller's print() must not spoil the document.
    return _core.main([word.encode(errors="surrogateescape") for word in arguments])  # type: ignore[misc]


def load(file: Path) -> _files.ControllerFile:
    _files.seed_generators()
    return _files.load_controller(file)


def describe(error: BaseException) -> str:
    """The reason why an episode failed. The traceback goes to the terminal, and to the window."""
    details = _files.traceback_text(error)
    print(details, file=sys.stderr)
    return f"{_files.summary(error)}\n{details}" if _in_window else _files.summary(error)


def runner(address: str, jobs: int) -> Callable[[_core.Batch, Callable[[], bool]], None]:
    """For `armlab eval`. It connects at once, so that a wrong address leaves no folder behind."""
    workers = open_workers(address, jobs)

    def run(batch: _core.Batch, should_stop: Callable[[], bool]) -> None:
        with workers:
            _batches.run_batch(batch, workers, should_stop)

    return run

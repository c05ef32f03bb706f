"""`armlab eval` beyond one process: each episode is a call that carries all it needs."""

import contextlib
import dataclasses
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from armlab import _core, _files
from armlab._core import Error
from armlab._workers import Workers
from armlab.records import BatchCase

# A Dask worker has threads, and they would share one controller's modules and generators.
_one_python_controller = threading.Lock()


def scene_text(file: _core.SceneFile, case: BatchCase, seed: int) -> str:
    """The resolved scene, so that a worker needs no scene file or gains file."""
    try:
        return _core.scene_to_yaml(file.resolve(dataclasses.replace(case.options, seed=seed)))
    except Error as error:
        raise Error(f"{case.name}, seed {seed}: {error}") from error


def start_run(scene: str, version: str, recording: bool) -> _core.Run:
    if version != _core.__version__:
        raise Error(f"a worker has armlab {_core.__version__}; install {version} on each")
    return _core.Run(_core.scene_from_yaml(scene), recording)


def finish(run: _core.Run) -> None:
    while not run.done():
        run.step(100)  # Between these, a Dask worker's other threads answer the scheduler.


def write_files(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


@dataclass(frozen=True)
class Source:
    """A controller's file and the modules that it imports, for a machine that may lack them."""

    file: Path
    files: dict[str, bytes]

    @staticmethod
    def of(name: str) -> "Source":
        file = Path(name).absolute()
        paths = [file, *_files.load_controller(file).imported]
        return Source(file, {str(p.relative_to(file.parent)): p.read_bytes() for p in paths})

    @contextlib.contextmanager
    def on_disk(self) -> Iterator[Path]:
        """In its own folder where that is at hand, since it may read data from there."""
        paths = {self.file.parent / name: content for name, content in self.files.items()}
        if all(path.is_file() and path.read_bytes() == paths[path] for path in paths):
            yield self.file
            return
        with tempfile.TemporaryDirectory(prefix="armlab-") as folder:
            write_files(Path(folder), self.files)
            yield Path(folder, self.file.name)


@dataclass(frozen=True)
class Outcome:
    result_json: str
    run_files: dict[str, bytes]
    """Empty unless its trace is wanted."""
    traceback: str


@dataclass(frozen=True)
class EpisodeCall:
    scene: str
    controller: str
    source: Source | None
    trace_if: dict[bool, bool]
    """Whether to keep the trace, by the verdict."""
    version: str

    def __call__(self) -> Outcome:
        run = start_run(self.scene, self.version, any(self.trace_if.values()))
        tracebacks = []

        def describe(error: BaseException) -> str:
            tracebacks.append(_files.traceback_text(error))
            return _files.summary(error)

        if self.source is None:
            run.set_controller(self.controller, None, None)
            finish(run)
        else:
            with _one_python_controller, self.source.on_disk() as file:
                _files.seed_generators()
                run.set_controller(self.controller, _files.load_controller(file), describe)
                finish(run)
        return Outcome(run.result_json(), self._run_files(run), "".join(tracebacks[:1]))

    def _run_files(self, run: _core.Run) -> dict[str, bytes]:
        if not self.trace_if[run.result().success]:
            return {}
        with tempfile.TemporaryDirectory(prefix="armlab-") as folder:
            run.save(Path(folder), True)
            # result.json comes last: it marks a folder as a whole run.
            files = sorted(Path(folder).iterdir(), key=lambda file: file.name == "result.json")
            return {file.name: file.read_bytes() for file in files}


def _calls(batch: _core.Batch) -> Iterator[tuple[tuple[int, int], Callable[[], Outcome]]]:
    cases = batch.cases()
    scenes = {target: _core.SceneFile(target) for target in {case.target for case in cases}}
    sources = {n: Source.of(n) for n in {case.controller for case in cases} if n.endswith(".py")}
    while job := batch.next_job():
        case = cases[job[0]]
        call = EpisodeCall(
            scene_text(scenes[case.target], case, job[1]),
            case.controller,
            sources.get(case.controller),
            {success: batch.wants_trace(success) for success in (False, True)},
            _core.__version__,
        )
        yield job, call


def run_batch(batch: _core.Batch, workers: Workers, should_stop: Callable[[], bool]) -> None:
    traceback_shown = False
    for (case, seed), outcome in workers.each(_calls(batch), should_stop):
        if outcome.traceback and not traceback_shown:
            print(f"\rSeed {seed}: {outcome.traceback}", file=sys.stderr)
            traceback_shown = True
        folder = batch.run_folder(case, seed)
        try:
            write_files(folder, outcome.run_files)
        except OSError as error:
            raise Error(f'cannot write "{folder}": {error.strerror}') from error
        batch.add(case, seed, outcome.result_json)

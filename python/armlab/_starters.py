"""`armlab new`."""

from pathlib import Path

from armlab import _core, _files
from armlab._core import Error
from armlab.records import SceneOptions

_PACKAGE = Path(__file__).parent


def _source(task: str, part: str) -> Path:
    if part == "solution":
        solved = sorted(file.stem for file in _PACKAGE.glob("solutions/[a-z]*.py"))
        if task not in solved:
            raise Error(f"{task} has no worked solution; {' and '.join(solved)} have one")
        return _PACKAGE / "solutions" / f"{task}.py"
    if part not in _files.PARTS:
        raise Error(_core.unknown_name("part", part, [*_files.PARTS, "solution"]))
    own = _PACKAGE / "starters" / f"{task}_{part}.py"
    return own if own.exists() else _PACKAGE / "starters" / f"{part}.py"


def write_starter(target: str, file: Path, part: str) -> None:
    if file.suffix != ".py":
        raise Error(f'"{file}" must end in .py, as in {file.stem or "mine"}.py')
    task = _core.SceneFile(target).resolve(SceneOptions()).task
    text = _source(task, part).read_text(encoding="utf-8")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open("x", encoding="utf-8") as stream:
            stream.write(text.replace("TASK", task).replace("FILE.py", file.name))
    except OSError as error:
        if file.exists():
            raise Error(f'"{file}" exists already; choose another name') from error
        raise Error(f'cannot write "{file}": {error.strerror}') from error

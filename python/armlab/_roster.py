"""Finds the submissions in a teacher's folder."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from armlab._core import Error

_LARGEST_MB = 50


def _is_litter(path: Path) -> bool:
    return (
        path.name.startswith(".")
        or path.name in ("__pycache__", "__MACOSX")
        or os.path.exists(path / "pyvenv.cfg")  # A virtual environment.
        or os.path.exists(path / "result.json")  # The student's own runs.
        or os.path.exists(path / "batch.json")
        or os.path.exists(path / "grading.json")
    )


def _files_under(folder: Path) -> list[Path]:
    """Links are left out: they could lead to another student's work."""
    files = []
    for path in sorted(folder.iterdir()):
        if path.is_symlink() or _is_litter(path):
            continue
        files += _files_under(path) if path.is_dir() else [path] if path.is_file() else []
    return files


@dataclass(frozen=True)
class Work:
    """What is run: the entry file's folder, by the paths within it."""

    entry: Path
    files: dict[str, bytes]

    def fingerprint(self) -> str:
        digest = hashlib.sha256(os.fsencode(self.entry.name))
        for name, content in self.files.items():
            digest.update(os.fsencode(name) + hashlib.sha256(content).digest())
        return digest.hexdigest()[:16]


@dataclass(frozen=True)
class Submission:
    student: str
    path: Path

    def read(self, entry_name: str) -> Work:
        """Raises Error, for the student to read, where there is nothing to run."""
        try:
            paths = _files_under(self.path) if self.path.is_dir() else [self.path]
            entry = self._entry(paths, entry_name)
            paths = [path for path in paths if path.is_relative_to(entry.parent)]
            if sum(path.stat().st_size for path in paths) > _LARGEST_MB << 20:
                raise Error(f"The submission is larger than {_LARGEST_MB} MB")
            return Work(entry, {str(p.relative_to(entry.parent)): p.read_bytes() for p in paths})
        except OSError as error:
            raise Error(f"The submission cannot be read: {error.strerror}") from error

    def _entry(self, paths: list[Path], entry_name: str) -> Path:
        """An unpacked archive often adds a level, so the file may lie deeper."""
        scripts = [path for path in paths if path.suffix == ".py"]
        named = [path for path in scripts if path.name == entry_name]
        if named or len(scripts) == 1:
            return min(named or scripts, key=lambda path: len(path.parts))
        if not scripts:
            raise Error("The submission holds no Python file")
        raise Error(f"The submission holds {len(scripts)} Python files, and none is {entry_name}")


def find_submissions(folder: Path, out: Path | None) -> tuple[list[Submission], list[Path]]:
    """Each FILE.py and each folder is one student's. Also gives the files that are neither."""
    if not folder.exists():
        raise Error(f'there is no folder "{folder}" of submissions')
    try:
        paths = sorted(folder.iterdir()) if folder.is_dir() else [folder]
    except OSError as error:
        raise Error(f'cannot read "{folder}": {error.strerror}') from error
    found: dict[str, Submission] = {}
    skipped = []
    for path in paths:
        hidden = path.name.startswith(".") or path.name in ("__pycache__", "__MACOSX")
        ours = os.path.exists(path / "grading.json") or (out and path.resolve() == out.resolve())
        if hidden or ours:
            continue
        if not path.is_dir() and path.suffix != ".py":
            skipped.append(path)
            continue
        name = os.fsencode(path.name if path.is_dir() else path.stem).decode(errors="replace")
        if name in found:
            raise Error(f'"{found[name].path}" and "{path}" are both from {name}; rename one')
        found[name] = Submission(name, path)
    if not found:
        raise Error(f'"{folder}" holds no submission; give each student a FILE.py or a folder')
    return list(found.values()), skipped

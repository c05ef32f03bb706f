"""Writes armlab/_core.pyi from the compiled module: scripts/python python/write_stubs.py [FILE]"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

HEADER = "# Written by python/write_stubs.py from the compiled module. Do not edit.\n"


def stubs() -> str:
    with tempfile.TemporaryDirectory() as folder:
        generate = [sys.executable, "-m", "pybind11_stubgen", "--exit-code", "-o", folder]
        subprocess.run([*generate, "armlab._core"], check=True)
        text = Path(folder, "armlab", "_core.pyi").read_text(encoding="utf-8")
    for long, short in {
        r"typing\.SupportsInt( \| typing\.SupportsIndex)?": "int",
        r"typing\.SupportsFloat( \| typing\.SupportsIndex)?": "float",
        r"os\.PathLike \| str \| bytes": "os.PathLike[str] | str",
        r"-> tuple:": "-> tuple[typing.Any, ...]:",
        r"__version__: str = .*": "__version__: str",
        r"__all__.*\n": "",
    }.items():
        text = re.sub(long, short, text)
    tidy = [sys.executable, "-m", "ruff", "format", "--isolated", "--line-length=100"]
    return subprocess.check_output(
        [*tidy, "--stdin-filename=core.pyi"], input=HEADER + text, encoding="utf-8"
    )


if __name__ == "__main__":
    file = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "armlab" / "_core.pyi"
    file.write_text(stubs(), encoding="utf-8")

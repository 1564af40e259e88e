"""Runs the command, and the programs in other languages, against a checkout that has been built."""

import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAMS = HERE / "programs"
RECORD = HERE / "recorded.json.xz"
PATIENCE = 600  # Seconds.


class Failure(Exception):
    """A program did not run to its end."""


def start(words: list[str | Path], folder: Path, **variables: str | Path) -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "LC_ALL": "C.UTF-8", **{name: str(value) for name, value in variables.items()}}
    return subprocess.run(words, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                          encoding="utf-8", timeout=PATIENCE, check=False)


def output_of(words: list[str | Path], folder: Path, **variables: str | Path) -> str:
    run = start(words, folder, **variables)
    if run.returncode != 0:
        raise Failure(f"{Path(words[0]).name} ended with status {run.returncode}: {run.stderr[-2000:].strip()}")
    return run.stdout


def lay_out(folder: Path, files: Mapping[str, str]) -> None:
    shutil.copytree(HERE / "data", folder, dirs_exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def command(checkout: Path, line: str) -> list[str | Path]:
    return [checkout / "build" / "caprecap", *shlex.split(line)]


def write(checkout: Path, folder: Path, name: str, line: str) -> str:
    """The content of the file that a command line writes: under this name, or else to standard output."""
    if not line.endswith(name):
        return output_of(command(checkout, line), folder)
    output_of(command(checkout, line.removesuffix(name) + f"new-{name}"), folder)
    return (folder / f"new-{name}").read_text(encoding="utf-8")


def run_c(checkout: Path, folder: Path, include: Path | None = None, link: Path | None = None) -> str:
    """Builds with the header in `include` and the library in `link`, if given, but runs with the checkout's library."""
    library = checkout / "build" / "src"
    output_of(["cc", "-std=c99", "-Wall", "-Werror", f"-I{include or checkout / 'include'}", PROGRAMS / "program.c",
               "-o", "program", f"-L{link or library}", "-lcaprecap"], folder)
    return output_of([folder / "program"], folder, LD_LIBRARY_PATH=library, LD_BIND_NOW="1")


def run_python(checkout: Path, folder: Path) -> str:
    package = folder / "python" / "caprecap"
    shutil.copytree(checkout / "bindings" / "python" / "caprecap", package)
    shutil.copy(checkout / "build" / "src" / "libcaprecap.so", package)
    return output_of([sys.executable, "-B", PROGRAMS / "program.py"], folder, PYTHONPATH=package.parent)


def run_r(checkout: Path, folder: Path) -> str:
    library, makevars = folder / "r-library", folder / "Makevars"
    library.mkdir()
    makevars.write_text(f"CC = {shutil.which('ccache') or ''} gcc\nCFLAGS = -O0\n", encoding="utf-8")
    shutil.copytree(checkout / "bindings" / "r", folder / "r-source", ignore=shutil.ignore_patterns("*.o", "*.so"))
    output_of(["R", "CMD", "INSTALL", "--no-docs", f"--library={library}", "r-source"], folder,
              R_MAKEVARS_USER=makevars, MAKEFLAGS=f"-j{os.cpu_count()}", CCACHE_BASEDIR=folder, CCACHE_NOHASHDIR="1")
    return output_of(["Rscript", PROGRAMS / "program.R"], folder, R_LIBS=library)


def run_sql(checkout: Path, folder: Path) -> str:
    return output_of(["sqlite3", "-bail", ":memory:", f".read '{PROGRAMS / 'program.sql'}'"], folder,
                     LD_LIBRARY_PATH=checkout / "build" / "bindings" / "sqlite")


LANGUAGES: dict[str, Callable[[Path, Path], str]] = {"c": run_c, "python": run_python, "r": run_r, "sql": run_sql}

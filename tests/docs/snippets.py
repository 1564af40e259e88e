"""Runs the commands and programs that the README and the manual show.

Each page gets a scratch folder with a copy of examples/, and its blocks run there in order, with the built command on
the PATH and the built library known to pkg-config. A command must succeed, unless the page shows its error message,
and every line that is shown must come in its output, in order. A C block without main() is only compiled.
"""

import argparse
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from blocks import Block, Command, blocks_of, commands_of, first_missing, refreshed

ROOT = Path(__file__).resolve().parents[2]
SECONDS = 180
MOST_FILLED_LINES = 60

# The variable that may name the interpreter, its default, and the script that runs a snippet with it.
INTERPRETERS = {
    "python": ("CAPRECAP_DOCS_PYTHON", "python3", "{} snippet.python"),
    "julia": ("CAPRECAP_DOCS_JULIA", "julia", "{} snippet.julia"),
    "r": ("CAPRECAP_DOCS_R", "Rscript", "{} snippet.r"),
    "sql": ("CAPRECAP_DOCS_SQL", "sqlite3 -bail", "{} < snippet.sql"),
}
COMPILE = "${CC:-cc} -Wall -Wextra -Werror $(pkg-config --cflags caprecap) snippet.c"
C_PROGRAM = f"{COMPILE} -o snippet $(pkg-config --libs caprecap) -lm -pthread && ./snippet"
C_FRAGMENT = f"{COMPILE} -fsyntax-only -Wno-unused -include caprecap/caprecap.h"


def environment_for(build: Path) -> dict[str, str]:
    environment = dict(os.environ)
    folders = {
        "PATH": build,
        "PKG_CONFIG_PATH": build / "meson-uninstalled",
        "CPATH": ROOT / "include",  # Meson's uninstalled .pc leaves it out.
        "LD_LIBRARY_PATH": build / "src",
    }
    for name, folder in folders.items():
        environment[name] = os.pathsep.join(filter(None, [str(folder), environment.get(name)]))
    return environment


@dataclass
class PageRun:
    path: Path
    folder: Path
    environment: dict[str, str]
    update: bool
    passed: int = 0
    failures: list[str] = field(default_factory=list)

    def shell(self, script: str) -> tuple[int, list[str]]:
        with subprocess.Popen(["bash", "-o", "pipefail", "-c", script], cwd=self.folder, env=self.environment,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8", errors="replace", start_new_session=True) as process:
            try:
                output = process.communicate(timeout=SECONDS)[0]
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return -1, [f"(no end after {SECONDS} s)"]
        cut_short = process.returncode == 128 + signal.SIGPIPE  # As by `head`.
        return 0 if cut_short else process.returncode, [line.rstrip() for line in output.splitlines()]

    def record(self, line: int, fault: str | None, output: list[str]) -> None:
        if fault is None:
            self.passed += 1
        else:
            self.failures.append("\n    | ".join([f"{os.path.relpath(self.path)}:{line}: {fault}", *output[:40]]))

    def run_program(self, block: Block) -> None:
        source = "\n".join(block.lines) + "\n"
        (self.folder / f"snippet.{block.language}").write_text(source, encoding="utf-8")
        if block.language == "c":
            script = C_PROGRAM if re.search(r"\bmain\s*\(", source) else C_FRAGMENT
        else:
            variable, default, pattern = INTERPRETERS[block.language]
            script = pattern.format(shlex.join(shlex.split(os.environ.get(variable, default))))
        status, output = self.shell(script)
        self.record(block.first, f"exit status {status}" if status != 0 else None, output[-40:])

    def run_command(self, command: Command, line: int) -> list[str]:
        """Returns the output that the page should show."""
        status, output = self.shell(command.script)
        shows_error = any(re.match(r"caprecap: (?!warning)", shown) for shown in command.shown)
        if status != 0 and not (shows_error and status in (1, 2)):
            self.record(line, f"exit status {status}", output[-40:])
            return command.shown
        stays = not self.update or (not any(command.shown) and len(output) > MOST_FILLED_LINES)
        gap = [""] if command.shown[-1:] == [""] else []
        shown = command.shown if stays else refreshed(command.shown, output) + gap
        missing = first_missing(shown, output)
        self.record(line, None if missing is None else f"the output lacks {missing!r}", output)
        return shown

    def run_console(self, block: Block) -> list[str]:
        lines: list[str] = []
        for command in commands_of(block):
            lines += command.typed + self.run_command(command, block.first + command.offset + 1)
        return [block.indent + line if line else "" for line in lines]

    def run(self, languages: list[str]) -> None:
        page = self.path.read_text(encoding="utf-8").split("\n")
        changes: list[tuple[Block, list[str]]] = []
        for block in blocks_of(page):
            if block.language == "console" and "console" in languages:
                changes.append((block, self.run_console(block)))
            elif block.language in languages:
                self.run_program(block)
        if self.update:
            for block, lines in reversed(changes):
                page[block.first:block.first + len(block.lines)] = lines
            self.path.write_text("\n".join(page), encoding="utf-8")


def run_page(path: Path, arguments: argparse.Namespace) -> PageRun:
    with tempfile.TemporaryDirectory(prefix="caprecap-docs-") as folder:
        if (ROOT / "examples").is_dir():
            shutil.copytree(ROOT / "examples", Path(folder, "examples"))
        run = PageRun(path, Path(folder), environment_for(arguments.build.resolve()), arguments.update)
        try:
            run.run(arguments.languages)
        except ValueError as fault:
            run.record(1, str(fault), [])
        return run


def main() -> int:
    variables = ", ".join(f"{variable} ({default})" for variable, default, _ in INTERPRETERS.values())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"These variables name the interpreters: {variables}.")
    parser.add_argument("languages", nargs="+", choices=["console", "c", *INTERPRETERS], help="the blocks to run")
    parser.add_argument("--page", type=Path, action="append", help="run only this page; may be repeated")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("--update", action="store_true", help="rewrite the output that console blocks show")
    arguments = parser.parse_args()
    if not (arguments.build / "caprecap").is_file():
        parser.error(f"{arguments.build} has no caprecap; build it first")
    pages = arguments.page or [*ROOT.glob("README.md"), *sorted(ROOT.glob("doc/**/*.md"))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = list(pool.map(lambda page: run_page(page, arguments), pages))
    failures = [failure for run in runs for failure in run.failures]
    print(*failures, f"docs: {sum(run.passed for run in runs)} passed, {len(failures)} failed", sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

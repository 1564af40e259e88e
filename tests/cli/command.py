"""Runs the built command in a scratch folder."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("CAPRECAP_COMMAND", str(ROOT / "build" / "caprecap"))
SCENARIO = ["--size", "300", "--occasion-count", "5", "--phi", "0.8", "--p", "0.5"]
COUNTS = ["--marked", "120", "--caught", "150", "--recaptured", "31"]


class CommandTest(unittest.TestCase):
    """Each test starts in an empty folder, but for the simulated histories in data.csv."""

    maxDiff = None

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.output("simulate", *SCENARIO, "--output", "data.csv")

    def run_command(self, *words: str, stdin: str = "") -> "subprocess.CompletedProcess[str]":
        return subprocess.run([PROGRAM, *words], cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8",
                              timeout=120, check=False)

    def output(self, *words: str, stdin: str = "") -> str:
        run = self.run_command(*words, stdin=stdin)
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def result(self, *words: str, stdin: str = "") -> Any:
        return parse_strictly(self.output(*words, "--json", stdin=stdin))

    def assert_refused(self, words: list[str], status: int, message: str) -> None:
        run = self.run_command(*words)
        self.assertEqual((run.returncode, run.stdout), (status, ""), run.stderr)
        self.assertRegex(run.stderr, r"\Acaprecap: .*\n\Z")
        self.assertIn(message, run.stderr)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def methods(self) -> list[str]:
        return [row["name"] for row in self.result("methods")["methods"]]

    def subcommands(self) -> list[str]:
        return [line.split()[0] for line in self.output("--help").split("Commands\n")[1].split("\n\n")[0].splitlines()]


def parse_strictly(text: str) -> Any:
    """Refuses what Python would let pass: NaN, Infinity and a name that is given twice."""
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) != len(pairs):
            raise ValueError(f"a name is given twice among {[name for name, _ in pairs]}")
        return dict(pairs)

    def refuse(word: str) -> None:
        raise ValueError(f"{word} is not JSON")

    return json.loads(text, object_pairs_hook=unique, parse_constant=refuse)

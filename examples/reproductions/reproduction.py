"""What the reproductions share: running the command, printing tables, and checking figures.

The command is the one that the environment variable CAPRECAP names, or else `caprecap` on the PATH.
"""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

Row = dict[str, Any]


def run(*arguments: object, data: str = "") -> str:
    """The output of the command, which reads `data` as the file "-"."""
    command = [os.environ.get("CAPRECAP", "caprecap"), *map(str, arguments)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, encoding="utf-8", check=False)
    except OSError as error:
        sys.exit(f"cannot run {command[0]}: {error.strerror}; put it on the PATH, or name it in CAPRECAP")
    if done.returncode != 0:
        sys.exit(done.stderr.strip())
    return done.stdout


def table_of(table: str, *arguments: object, data: str = "") -> list[Row]:
    """One table of the command's result."""
    rows: list[Row] = json.loads(run(*arguments, "--json", data=data))[table]
    return rows


def find(rows: Sequence[Row], **cells: object) -> Row:
    """The first row with these cells."""
    return next(row for row in rows if all(row[name] == value for name, value in cells.items()))


def fit_options(fits: Sequence[str]) -> list[str]:
    return [word for fit in fits for word in ("--fit", fit)]


def tally(caught: Sequence[int], recaptured: Sequence[int]) -> str:
    rows = (f"{j},{n},{m}\n" for j, (n, m) in enumerate(zip(caught, recaptured), start=1))
    return "occasion,caught,recaptured\n" + "".join(rows)


def show(title: str, rows: Sequence[Sequence[object]]) -> None:
    """Prints a table, whose first row is its header and whose first column is text."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    print(title)
    for row in cells:
        rest = (cell.rjust(width) for cell, width in zip(row[1:], widths[1:]))
        print("  ".join([row[0].ljust(widths[0]), *rest]).rstrip())
    print()


class Checks:
    """Figures that must lie within their tolerances."""

    def __init__(self) -> None:
        self.count = 0
        self.misses: list[str] = []

    def holds(self, claim: str, true: bool) -> None:
        self.count += 1
        if not true:
            self.misses.append(claim)

    def near(self, what: str, ours: float, theirs: float, tolerance: float) -> None:
        self.holds(f"{what}: {ours:.4g} is within {tolerance:.3g} of {theirs:.4g}", abs(ours - theirs) <= tolerance)

    def finish(self) -> None:
        """Ends the script, as a failure if any figure missed."""
        for claim in self.misses:
            print(f"Not so: {claim}")
        print(f"{self.count - len(self.misses)} of {self.count} checks pass.")
        sys.exit(1 if self.misses else 0)

"""Runs the statistical suite, and compares the tables that it prints with those of doc/coverage.md.

A figure may differ a little from the page's, since a last digit of the C library can send a Markov chain another way.
"""

import argparse
import re
import subprocess
import sys
from itertools import zip_longest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "doc" / "coverage.md"
PROGRAMS = ["coverage", "batch_fit"]  # In the order of their tables on the page.
TABLE = re.compile(r"^\| fit \|.*\n(?:\|.*\n)+", re.MULTILINE)


def agrees(shown: str, found: str) -> bool:
    try:
        return abs(float(shown) - float(found)) <= max(1.5, 0.1 * abs(float(found)))
    except ValueError:
        return shown == found


def stale_rows(shown: list[str], found: list[str]) -> list[str]:
    return [
        f"the page has  {old}\nthe suite has {new}"
        for old, new in zip_longest("".join(shown).splitlines(), "".join(found).splitlines(), fillvalue="")
        if not all(agrees(*cells) for cells in zip_longest(old.split("|"), new.split("|"), fillvalue=""))
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="rewrite the page's tables")
    arguments = parser.parse_args()
    found: list[str] = []
    for name in PROGRAMS:
        program = ROOT / "build" / "tests" / "statistical" / f"statistical_{name}"
        run = subprocess.run([program], capture_output=True, encoding="utf-8", check=False)
        if run.returncode != 0:
            sys.exit(run.stdout + run.stderr)
        found += TABLE.findall(run.stdout)
    page = PAGE.read_text(encoding="utf-8")
    if arguments.update:
        tables = iter(found)
        page = TABLE.sub(lambda _: next(tables, ""), page)
        PAGE.write_text(page, encoding="utf-8")
    if stale := stale_rows(TABLE.findall(page), found):
        sys.exit("\n".join([*stale, "doc/coverage.md is out of date; run .ci/checks/statistical --update"]))
    rows = sum(table.count("\n") - 2 for table in found)
    print(f"statistical: {rows} claims hold, and doc/coverage.md shows them")


if __name__ == "__main__":
    main()

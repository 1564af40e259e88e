"""Where an output departs from the release's. Additions, wording and an optimiser's last digits do not count."""

import re
import shlex
from collections.abc import Iterable, Iterator
from typing import Any

from cases import is_corrected

Row = dict[str, Any]

RELATIVE = 1e-5  # Of a number, or of the scale of its row, so that a bias or a limit near 0 needs no more digits.
SCALES = ("estimate", "se", "mean", "expected")
ABSOLUTE = 1e-6
MONTE_CARLO = 0.18  # Of an interval's width. Ignoring a c-hat of 4 would move a limit by 0.25.
SAMPLED_TEST = 0.1  # Four standard errors of the difference of two p-values from 1000 resamples.

WORDING = {"version", "title", "assumptions", "reference", "reason", "data", "conclusion", "help", "summary", "command"}
LINES_OF_OPTIONS = {"data_options", "options", "shared_options"}  # Their quotes may change, but not their words.
DIAGNOSTICS = {"ess", "r_hat"}
# A search or a sampler chooses the rows of the first two. Exact sums show every last digit; merging them tests them.
OWN_ROWS = {"profile", "draws", "sums"}
# The rows of lists are found by these columns, and those of other tables by their places.
LISTS = {"methods": ("name", "method"), "options": ("name",)}
NUMBER = re.compile(r"(-?\b\d+\.\d+(?:e[-+]?\d+)?|-?\b\d+e[-+]\d+)\b")


def is_number(value: object) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def tolerance(values: Iterable[object]) -> float:
    return max([ABSOLUTE, *(RELATIVE * abs(value) for value in values if isinstance(value, float))])


def agree(old: Any, new: Any, allowed: float) -> bool:
    if is_number(old) and is_number(new):
        return bool(abs(old - new) <= allowed)
    return bool(old == new)


def sampled_columns(line: str) -> set[str]:
    if "--ci posterior" in line or "--sampler gibbs" in line:
        return {"estimate", "se", "lower", "upper", "posterior_mean"}
    return {"se", "lower", "upper"} if "--ci bootstrap" in line else set()


def spread(row: Row) -> float:
    if is_number(row.get("lower")) and is_number(row.get("upper")):
        return float(row["upper"] - row["lower"])
    return 4 * float(row.get("se") or 0)


def is_widened(table: str, column: str, old: Any, new: Any) -> bool:
    """An option may gain choices, or come to take any text, and a method may gain quantities."""
    if (table, column) == ("options", "type"):
        return bool(new == "text")
    if (table, column) == ("options", "value"):
        return "|" not in old or set(old.split("|")) <= set(new.split("|"))
    return column == "quantities" and set((old or "").split(", ")) <= set((new or "").split(", "))


def of_row(line: str, table: str, old: Row, new: Row) -> Iterator[str]:
    for column, value in old.items():
        if column in WORDING | DIAGNOSTICS or is_corrected(line, table, old, column):
            continue
        allowed = tolerance(old.values() if table == "covariance" else [value, *map(old.get, SCALES)])
        if column in sampled_columns(line):
            allowed += MONTE_CARLO * spread(old)
        if table == "tests" and "--ci bootstrap" in line and column in ("p", "c_hat"):
            allowed = SAMPLED_TEST * max(1, value or 0)
        found = new.get(column, "nothing")
        if column in LINES_OF_OPTIONS and value and found:
            value, found = shlex.split(value), shlex.split(found)
        if not agree(value, found, allowed) and not is_widened(table, column, value, found):
            yield f"{column} was {value!r}, and is {found!r}"


def of_table(line: str, table: str, old: list[Row], new: list[Row]) -> Iterator[str]:
    if table in OWN_ROWS or table in ("posterior", "covariance") and "estimate" in sampled_columns(line):
        if old and not new:
            yield f"{table} is empty"
        return
    if table in LISTS and old:
        key = next(column for column in LISTS[table] if column in old[0])
        by_key = {row[key]: row for row in new}
        new = [by_key.get(row[key], {}) for row in old]
    if len(new) < len(old):
        yield f"{table} had {len(old)} rows, and has {len(new)}"
    for number, (was, now) in enumerate(zip(old, new), 1):
        for difference in of_row(line, table, was, now):
            yield f"{table}, row {number} ({was.get('name', '')}): {difference}"


def of_result(line: str, old: Row, new: Row) -> Iterator[str]:
    """Compares the JSON that a command line gave with what it gives."""
    for table, types in old["types"].items():
        now = new["types"].get(table, {})
        if not types.items() <= now.items() or table != "info" and list(now)[:len(types)] != list(types):
            yield f"the columns of {table} were {types}, and are {now}"
        elif table == "info":
            yield from of_row(line, table, {field: old[field] for field in types}, new)
        else:
            yield from of_table(line, table, old[table], new[table])
    if old["warnings"] and not new["warnings"]:
        yield f"there is no warning; there was: {old['warnings'][0]}"


def of_reopened(old: Row, new: Row) -> Iterator[str]:
    """Compares stored JSON with what it gives once read and written again, which must hold all of it exactly."""
    def holds(part: Any, whole: Any) -> bool:
        if isinstance(part, dict):
            return all(key in whole and holds(value, whole[key]) for key, value in part.items())
        if isinstance(part, list):
            return len(part) == len(whole) and all(map(holds, part, whole))
        return bool(part == whole)

    return (f"{key} did not open whole" for key in old if not holds({key: old[key]}, new))


def of_text(old: str, new: str) -> Iterator[str]:
    """Compares line by line: words and whole numbers exactly, other numbers nearly. Comments are wording."""
    was, now = (re.sub(r"/\*.*?\*/", "", text).splitlines() for text in (old, new))
    if len(was) != len(now):
        yield f"there were {len(was)} lines, and are {len(now)}"
    for before, after in zip(was, now):
        first, second = NUMBER.split(before), NUMBER.split(after)
        numbers = [float(number) for number in first[1::2]]
        if first[::2] != second[::2] or not all(
                agree(a, float(b), tolerance(numbers)) for a, b in zip(numbers, second[1::2])):
            yield f"'{before}' is now '{after}'"


def of_csv(old: str, new: str) -> Iterator[str]:
    """As of_text(), for a table that has no quoted commas, and may have gained columns and rows."""
    lines = old.splitlines()
    width = lines[0].count(",") + 1
    return of_text(old, "\n".join(",".join(line.split(",")[:width]) for line in new.splitlines()[:len(lines)]))

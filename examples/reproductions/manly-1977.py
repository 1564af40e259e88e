#!/usr/bin/env python3
"""Table 1 of Manly (1977) on jackknifing Jolly's estimates, and the coverage of his limits.

The paper has 120 datasets, ten from each of twelve settings. An argument says how often to repeat that; by default 50.
"""

import csv
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from math import fsum, inf, log, sqrt
from pathlib import Path
from statistics import fmean

from reproduction import Checks, run, show

SAMPLING = [(50, 0.5), (50, 0.75), (200, 0.2), (200, 0.6), (1000, 0.1), (1000, 0.3)]
SETTINGS = [(size, p, phi) for phi in (0.5, 0.9) for size, p in SAMPLING]
SUBSAMPLES = 30
OCCASION = {"N": "3", "phi": "2", "B": "2"}

# The paper's R for its statistics H_J, H_2 and H_0.
WEIGHTS = [(SUBSAMPLES - 1) / SUBSAMPLES, ((SUBSAMPLES - 1) / SUBSAMPLES) ** 2, 0.0]

# The mean and variance of each of those: in the paper, and in 100 repeats of its design by another program.
PAPER = {
    "N": [(-0.28, 0.610), (-0.28, 0.510), (-0.29, 0.439)],
    "ln N": [(0.04, 0.524), (-0.08, 0.365), (-0.17, 0.323)],
    "phi": [(-0.23, 0.678), (-0.18, 0.461), (-0.12, 0.380)],
    "ln phi": [(0.04, 0.585), (0.00, 0.369), (-0.04, 0.295)],
    "B": [(-0.17, 0.467), (-0.13, 0.327), (-0.10, 0.270)],
}
REPEATED = {
    "N": [(-0.16, 0.69), (-0.19, 0.54), (-0.22, 0.50)],
    "ln N": [(0.15, 0.55), (0.01, 0.38), (-0.13, 0.33)],
    "phi": [(-0.17, 0.65), (-0.14, 0.47), (-0.12, 0.41)],
    "ln phi": [(0.11, 0.55), (0.03, 0.37), (-0.04, 0.31)],
    "B": [(-0.09, 0.51), (-0.06, 0.37), (-0.04, 0.32)],
}
REPEATED_COVERAGE = {
    "jackknife": {"N": 0.944, "phi": 0.943, "true phi": 0.930, "B": 0.940},
    "wald": {"N": 0.894, "phi": 0.954, "true phi": 0.943, "B": 0.960},
    "manly": {"N": 0.951, "phi": 0.974, "true phi": 0.961},
}

Rows = dict[tuple[str, str], list[dict[str, str]]]


@dataclass
class Outcome:
    """The values of H by quantity and weight, and whether limits held the truth, by kind of limit and quantity."""

    statistics: dict[tuple[str, int], list[float]] = field(default_factory=lambda: defaultdict(list))
    covered: dict[tuple[str, str], list[bool]] = field(default_factory=lambda: defaultdict(list))


def rows_of(table: str, ci: str, data: str, seed: int) -> Rows:
    """A table's rows for the three quantities, by dataset and name."""
    options = ("--group-by", "group", "--ci", ci, "--seed", str(seed), "--csv", table)
    lines = run("fit", "jolly-seber", "-", *options, data=data).splitlines()
    starts = tuple(f"{name},{occasion}," for name, occasion in OCCASION.items())
    rows: Rows = defaultdict(list)
    for row in csv.DictReader([lines[0], *(line for line in lines if line.startswith(starts))]):
        rows[row["group"], row["name"]].append(row)
    return rows


def simulate(setting: int, count: int) -> tuple[str, dict[str, dict[str, float]]]:
    """Datasets as the groups of one file, and the real values of each."""
    size, p, phi = SETTINGS[setting]
    scenario = f"--population stable --occasion-count 5 --size {size} --p {p} --phi {phi} --replicates {count}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "truth.csv"
        data = run("simulate", *scenario.split(), "--seed", setting + 1, "--truth", path)
        days = {(row["group"], row["occasion"]): row for row in csv.DictReader(path.read_text().splitlines())}
    return data, {
        group: {
            "N": float(days[group, "3"]["N"]),
            "phi": float(row["surviving"]),
            "B": float(row["B"]),
            "true phi": phi,
        }
        for (group, day), row in days.items()
        if day == "2"
    }


def mean_and_variance(values: list[float]) -> tuple[float, float]:
    mean = fmean(values)
    return mean, fsum((value - mean) ** 2 for value in values) / (len(values) - 1)


def standardised(scale: Callable[[float], float], whole: float, partials: list[float], truth: float) -> list[float]:
    """The paper's H, eq. 8, for each weight."""
    mean, variance = mean_and_variance([scale(partial) for partial in partials])
    error = (SUBSAMPLES - 1) * sqrt(variance / SUBSAMPLES)
    return [((scale(whole) - weight * mean) / (1 - weight) - scale(truth)) / error for weight in WEIGHTS]


def run_setting(setting: int, count: int) -> Outcome:
    data, truths = simulate(setting, count)
    estimates = {ci: rows_of("estimates", ci, data, setting + 1) for ci in REPEATED_COVERAGE}
    partials = rows_of("partials", "jackknife", data, setting + 1)
    outcome = Outcome()
    for group, truth in truths.items():
        if not all(estimates["jackknife"][group, name][0]["lower"] for name in OCCASION):
            continue  # The jackknife fails where m, r or z is 0.
        for quantity in PAPER:
            name = quantity.split()[-1]
            whole = float(estimates["jackknife"][group, name][0]["estimate"])
            parts = [float(row["estimate"]) for row in partials[group, name]]
            scale: Callable[[float], float] = (lambda x: x) if name == quantity else (lambda x: log(x))
            for k, value in enumerate(standardised(scale, whole, parts, truth[name])):
                outcome.statistics[quantity, k].append(value)
        for ci, quantities in REPEATED_COVERAGE.items():
            for quantity in quantities:
                row = estimates[ci][group, quantity.split()[-1]][0]
                if row["lower"]:
                    held = float(row["lower"]) <= truth[quantity] <= float(row["upper"] or inf)
                    outcome.covered[ci, quantity].append(held)
    return outcome


def compare_table(outcomes: list[Outcome], checks: Checks) -> None:
    rows = [["", "H_J", "paper", "H_2", "paper", "H_0", "paper"]]
    for quantity, printed in PAPER.items():
        rows.append([quantity])
        for k, paper in enumerate(printed):
            mean, variance = mean_and_variance([h for outcome in outcomes for h in outcome.statistics[quantity, k]])
            rows[-1] += [f"{mean:.2f} / {variance:.3f}", "{:.2f} / {:.3f}".format(*paper)]
            for theirs, on_mean, on_variance in ((paper, 0.2, 0.3), (REPEATED[quantity][k], 0.04, 0.15)):
                checks.near(f"{quantity}, mean of {rows[0][2 * k + 1]}", mean, theirs[0], on_mean)
                tolerance = on_variance * theirs[1]
                checks.near(f"{quantity}, variance of {rows[0][2 * k + 1]}", variance, theirs[1], tolerance)
    used = sum(len(outcome.statistics["N", 0]) for outcome in outcomes)
    show(f"Table 1: mean / variance of H over {used} datasets", rows)


def compare_coverage(outcomes: list[Outcome], checks: Checks) -> None:
    rows = [["--ci", "N", "share surviving", "survival probability", "B"]]
    for ci, quantities in REPEATED_COVERAGE.items():
        rows.append([ci, "", "", "", ""])
        for column, (quantity, repeated) in enumerate(quantities.items(), start=1):
            each = [fmean(outcome.covered[ci, quantity]) for outcome in outcomes]
            overall = fmean(held for outcome in outcomes for held in outcome.covered[ci, quantity])
            rows[-1][column] = f"{overall:.3f} ({min(each):.2f}-{max(each):.2f})"
            checks.near(f"coverage of {quantity} by {ci}", overall, repeated, 0.015)
    show("Coverage of 95% limits (and its range over the twelve settings)", rows)


def main() -> None:
    repeats = sys.argv[1] if len(sys.argv) > 1 else "50"
    if not repeats.isdecimal() or not 50 <= int(repeats) <= 500:
        sys.exit("usage: manly-1977.py [REPEATS], from 50 to 500")
    with ThreadPoolExecutor(max_workers=4) as pool:
        outcomes = list(pool.map(lambda setting: run_setting(setting, 10 * int(repeats)), range(len(SETTINGS))))
    checks = Checks()
    compare_table(outcomes, checks)
    compare_coverage(outcomes, checks)
    checks.finish()


if __name__ == "__main__":
    main()

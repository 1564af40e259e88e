#!/usr/bin/env python3
"""The simulation study of Cowen, Besbeas, Morgan and Schwarz (2014), Ecology and Evolution 4."""

import csv
from collections.abc import Callable
from pathlib import Path

from reproduction import Checks, Row, find, fit_options, show, table_of

SCENARIOS = Path(__file__).with_suffix(".csv")
FITS = ["popan", "batch", "batch-pseudo", "batch-popan"]
REPLICATES = 100
LONG_RUN = 2000

# The mean estimate of N at occasion 3, and its mean standard error, by size, phi and p.
PAPER = {
    ("200", "0.8", "0.2"): {"popan": (71, 18), "batch": (74, 32), "batch-pseudo": (72, 32)},
    ("1000", "0.8", "0.5"): {"popan": (348, 12), "batch": (349, 29), "batch-pseudo": (349, 29)},
}

Setting = tuple[str, str, str]


def row_of(summary: list[Row], scenario: int, fit: str, name: str) -> Row:
    return find(summary, scenario=scenario, fit=fit, name=name, occasion=3)


def show_by_scenario(title: str, settings: list[Setting], cell: Callable[[int, str], str]) -> None:
    rows = [[*setting, *(cell(number, fit) for fit in FITS)] for number, setting in enumerate(settings, start=1)]
    show(title, [["size", "phi", "p", *FITS], *rows])


def compare_abundance(summary: list[Row], settings: list[Setting], checks: Checks) -> None:
    """The paper's means are rounded and have a Monte Carlo error. A longer run all but removes ours."""
    rows = [["size, phi, p", "fit", "paper", f"{REPLICATES} replicates", f"{LONG_RUN} replicates", "real N"]]
    for setting, printed in PAPER.items():
        scenario = "--occasion-count 7 --size {} --phi {} --p {}".format(*setting).split()
        long_run = table_of("summary", "study", *scenario, *fit_options(FITS), "--replicates", LONG_RUN, "--seed", 1)
        for fit in FITS:
            runs = {
                REPLICATES: row_of(summary, settings.index(setting) + 1, fit, "N"),
                LONG_RUN: row_of(long_run, 1, fit, "N"),
            }
            paper = "{} ({})".format(*printed[fit]) if fit in printed else "-"
            ours = (f"{row['mean']:.1f} ({row['mean_se']:.1f})" for row in runs.values())
            rows.append([", ".join(setting), fit, paper, *ours, f"{runs[LONG_RUN]['truth']:.1f}"])
            if fit not in printed:
                continue
            mean, se = printed[fit]
            for count, row in runs.items():
                error = row["sd"] * (1 / REPLICATES + 1 / count) ** 0.5
                checks.near(f"{fit} at {setting}, mean N of {count}", row["mean"], mean, 2 * error + 0.5)
                checks.near(f"{fit} at {setting}, mean SE of {count}", row["mean_se"], se, 0.06 * se + 0.5)
    show("N at occasion 3: mean estimate (mean standard error)", rows)


def compare_ranking(summary: list[Row], settings: list[Setting], checks: Checks) -> None:
    """The paper finds that POPAN typically beats the batch likelihood, and that in turn the pseudo-likelihood."""
    rows = [["lower RMSE", "phi", "p"]]
    ample = [number for number in range(1, len(settings) + 1) if row_of(summary, number, "batch", "p")["used"] >= 90]
    for better, worse in (("popan", "batch"), ("batch", "batch-pseudo"), ("batch-popan", "batch")):
        rows.append([f"{better} than {worse}"])
        for name in ("phi", "p"):
            errors = ([row_of(summary, number, fit, name)["rmse"] for fit in (better, worse)] for number in ample)
            wins = sum(first < second for first, second in errors)
            rows[-1].append(f"{wins} of {len(ample)}")
            if better != "batch-popan":
                checks.holds(f"{better} mostly beats {worse} for {name}", wins >= 0.75 * len(ample))
    show("Scenarios in which at least 90 batch fits are used", rows)


def main() -> None:
    with SCENARIOS.open(encoding="utf-8") as file:
        settings = [(row["size"], row["phi"], row["p"]) for row in csv.DictReader(file)]
    summary = table_of("summary", "study", SCENARIOS, *fit_options(FITS), "--replicates", REPLICATES, "--seed", 1)
    checks = Checks()

    def left_out(scenario: int, fit: str) -> str:
        return "{boundary} + {failed}".format(**row_of(summary, scenario, fit, "p"))

    def rmse(scenario: int, fit: str) -> str:
        errors = (row_of(summary, scenario, fit, name)["rmse"] for name in ("phi", "p"))
        return " ".join("-" if error is None else f"{error:.3f}" for error in errors)

    show_by_scenario(f"Replicates left out of {REPLICATES}: on a boundary + without an estimate", settings, left_out)
    show_by_scenario("RMSE of phi and of p", settings, rmse)
    compare_ranking(summary, settings, checks)
    compare_abundance(summary, settings, checks)
    checks.finish()


if __name__ == "__main__":
    main()

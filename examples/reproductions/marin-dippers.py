#!/usr/bin/env python3
"""The dipper posteriors of Jean-Michel Marin's slides "Capture-recapture experiments", from the counts in them."""

from fractions import Fraction
from math import comb

from reproduction import Checks, find, show, table_of, tally

FIRST, SECOND, BOTH = 22, 60, 11
TWO_YEARS = tally([FIRST, SECOND], [0, BOTH])

# Of the seven years the slides give only the totals, 519 captures of 294 birds. The model needs no more, so this
# spreads them evenly.
SEVEN_YEARS = tally([75, 74, 74, 74, 74, 74, 74], [0, 37, 37, 37, 38, 38, 38])

BY_RECAPTURES = {0: 355, 3: 329, 4: 316, 7: 252, 8: 224, 9: 197, 10: 172, 11: 152, 12: 135, 15: 101}
BY_BOUND = {100: 95, 150: 125, 200: 141, 250: 148, 300: 151, 350: 151, 400: 152, 450: 152, 500: 152}


def estimate(name: str, fit: str, data: str) -> float:
    return float(find(table_of("estimates", "fit", *fit.split(), "-", data=data), name=name)["estimate"])


def darroch_by_summing(recaptured: int, bound: int) -> float:
    """The posterior mean from the slides' own formula, in exact fractions."""
    sizes = range(FIRST + SECOND - recaptured, bound + 1)
    weights = [Fraction(comb(size - FIRST, SECOND - recaptured), comb(size, SECOND)) for size in sizes]
    return float(sum(size * weight for size, weight in zip(sizes, weights)) / sum(weights))


def darroch_table(title: str, heading: str, cases: list[tuple[int, int, int, int]], checks: Checks) -> None:
    rows: list[list[object]] = [[heading], ["ours"], ["direct sum"], ["slides"]]
    for label, recaptured, bound, printed in cases:
        ours = estimate("N", f"bayes-darroch --max-n {bound}", tally([FIRST, SECOND], [0, recaptured]))
        summed = darroch_by_summing(recaptured, bound)
        for row, cell in zip(rows, (label, round(ours), round(summed), printed)):
            row.append(cell)
        checks.near(f"Darroch's mean with {recaptured} recaptures and N up to {bound}", ours, summed, 1e-6)
    show(title, rows)


def main() -> None:
    checks = Checks()
    rows: list[list[object]] = [["", "ours", "slides"]]
    for what, name, fit, data, printed in (
        ("one year, prior 1/N: median", "N_median", "bayes-binomial --prior reciprocal", TWO_YEARS, 43),
        ("one year, N up to 400: mean", "N", "bayes-binomial --max-n 400", TWO_YEARS, 131),
        ("two years, N up to 400: mean", "N", "bayes-closed --max-n 400", TWO_YEARS, 165),
        ("seven years, N up to 400: mean", "N", "bayes-closed --max-n 400", SEVEN_YEARS, 373),
        ("seven years, N up to 2500: mean", "N", "bayes-closed --max-n 2500", SEVEN_YEARS, 374),
    ):
        ours = estimate(name, fit, data)
        rows.append([what, f"{ours:.1f}", printed])
        checks.near(what, ours, printed, 0.5)
    show("Posterior of the number of dippers", rows)
    cases = [(count, count, 400, printed) for count, printed in BY_RECAPTURES.items()]
    darroch_table("Darroch's model, N up to 400: posterior mean", "recaptured", cases, checks)
    cases = [(bound, BOTH, bound, printed) for bound, printed in BY_BOUND.items()]
    darroch_table("Darroch's model, 11 recaptured: posterior mean", "N up to", cases, checks)
    checks.finish()


if __name__ == "__main__":
    main()

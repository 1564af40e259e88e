#!/usr/bin/env python3
"""The estimators compared in the tutorial "Closed-population capture-recapture in R", over many draws."""

from reproduction import Checks, find, fit_options, show, table_of, tally

# The tutorial's own draw, which R gives with its seed.
CAUGHT = [67, 71, 78, 83, 72]
RECAPTURED = [0, 15, 34, 48, 45]

FITS = [
    "petersen --occasions 1,2",
    "chapman --occasions 1,2",
    "chapman --occasions 1,2 --ci wald",
    "schnabel",
    "schnabel --ci wald",
    "closed --integer true",
]


def its_one_draw(checks: Checks) -> None:
    data = tally(CAUGHT, RECAPTURED)
    rows = [["", "ours", "tutorial"]]
    for fit, printed in (
        ("petersen --occasions 1,2", [317.1333]),
        ("chapman --occasions 1,2 --ci wald", [305.0, 192.8167, 417.1833]),
        ("schnabel --ci wald", [301.0986, 258.5692, 360.3725]),
        ("closed --integer true", [303.0, 278.0, 335.0]),
    ):
        row = find(table_of("estimates", "fit", *fit.split(), "-", data=data), name="N")
        ours = [row[column] for column in ("estimate", "lower", "upper")][: len(printed)]
        rows.append([fit, *(" ".join(f"{value:.1f}" for value in values) for values in (ours, printed))])
        for value, theirs in zip(ours, printed):
            checks.near(fit, value, theirs, 0.01)
    show("The tutorial's draw: N and its 95% limits", rows)


def many_draws(checks: Checks) -> None:
    scenario = "--population closed --size 300 --occasion-count 5 --p 0.25 --replicates 5000 --seed 1"
    summary = table_of("summary", "study", *scenario.split(), *fit_options(FITS))
    found = [find(summary, fit=fit, name="N") for fit in FITS]
    rows = [[row["fit"], f"{row['mean']:.1f}", f"{row['rmse']:.1f}", f"{row['coverage']:.3f}"] for row in found]
    show("5000 draws of 300 animals, 5 occasions and p = 0.25", [["", "mean", "RMSE", "coverage"], *rows])
    petersen, chapman, _, schnabel, _, model = found
    checks.holds("Petersen's estimate is too high", petersen["bias"] > 6)
    checks.near("mean of Chapman's estimate", chapman["mean"], 300, 3)
    checks.holds("Schnabel beats Chapman, and M0 beats both", chapman["rmse"] > schnabel["rmse"] > model["rmse"])


def main() -> None:
    checks = Checks()
    its_one_draw(checks)
    many_draws(checks)
    checks.finish()


if __name__ == "__main__":
    main()

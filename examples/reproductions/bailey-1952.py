#!/usr/bin/env python3
"""The bias of the plain and adjusted estimates of Bailey (1952), Journal of Animal Ecology 21, 120-127."""

from math import comb

from reproduction import Checks, find, fit_options, show, table_of

# The example of section 2(a): 100 of 1000 animals are marked, and 100 are caught.
SIZE = 1000
MARKED = CAUGHT = 100


def two_samples(checks: Checks) -> None:
    """Fits every possible outcome, as a group of its own, and weighs it by its binomial probability."""
    share = MARKED / SIZE
    chances = [comb(CAUGHT, r) * share**r * (1 - share) ** (CAUGHT - r) for r in range(CAUGHT + 1)]
    data = "group,occasion,caught,recaptured\n"
    data += "".join(f"{r},1,{MARKED},0\n{r},2,{CAUGHT},{r}\n" for r in range(CAUGHT + 1))

    def mean(method: str, column: str, power: int = 1) -> float:
        rows = table_of("estimates", "fit", method, "-", data=data)
        known = {int(row["group"]): row[column] for row in rows if row["name"] == "N" and row[column] is not None}
        return float(sum(chances[r] * value**power for r, value in known.items()) / sum(chances[r] for r in known))

    plain = mean("petersen", "estimate") / SIZE - 1
    adjusted = mean("bailey", "estimate") / SIZE - 1
    variance = mean("bailey", "se", 2) / (mean("bailey", "estimate", 2) - mean("bailey", "estimate") ** 2) - 1
    show(
        "Two samples: relative bias, summed over every outcome",
        [
            ["", "ours", "paper"],
            ["plain estimate, eq. 1", f"{plain:.3f}", "about 0.1"],
            ["adjusted estimate, eq. 3", f"{adjusted:.1e}", "below 2.5e-05"],
            ["its variance, eq. 4", f"{variance:.1e}", "of order 2.5e-03"],
        ],
    )
    checks.near("bias of eq. 1", plain, 0.1, 0.025)
    checks.near("bias of eq. 3", adjusted, 0, 2.5e-5)
    checks.near("bias of eq. 4", variance, 0, 5e-3)


def three_samples(checks: Checks) -> None:
    """The paper gives no figures for these, but says that the adjusted estimates are nearly unbiased."""
    occasions = {"jackson-positive": 1, "triple-catch": 2, "jackson-negative": 3}
    scenario = "--population stable --size 1000 --occasion-count 3 --phi 0.9 --p 0.12 --replicates 20000 --seed 1"
    summary = table_of("summary", "study", *scenario.split(), *fit_options(list(occasions)))
    rows = [["", "plain", "adjusted", "Monte Carlo error"]]
    for fit, occasion in occasions.items():
        plain, adjusted = (find(summary, fit=fit, name=name, occasion=occasion) for name in ("N", "N_adjusted"))
        biases = [row["bias"] / row["truth"] for row in (plain, adjusted)]
        error = plain["sd"] / plain["used"] ** 0.5 / plain["truth"]
        rows.append([fit, *(f"{value:.3f}" for value in (*biases, error))])
        checks.holds(f"the plain estimate of {fit} is over 10% too high", biases[0] > 0.1)
        checks.near(f"bias of the adjusted estimate of {fit}", biases[1], 0, 0.03)
    show("Three samples of about 120 from 1000 animals: relative bias of N in 20000 replicates", rows)


def main() -> None:
    checks = Checks()
    two_samples(checks)
    three_samples(checks)
    checks.finish()


if __name__ == "__main__":
    main()

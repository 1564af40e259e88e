"""The file that `simulate` writes for a model is the dataset that a study fits."""

import unittest

from command import CommandTest

TRANSIENTS = ("states new old dead; survival; new -> old stay, dead rest; old -> old phi, dead rest; "
              "event; new -> F; old -> S p, 0 rest; dead -> 0")

# For each method, the options of the scenario alone, and those that the fit shares.
MODELS: dict[str, tuple[str, list[str]]] = {
    "multistate": ("--states north,south --p 0.5 --psi 0.2 --loss 0.1", []),
    "multievent": ("--released new=100 --stay 0.5 --p 0.5", ["--structure", TRANSIENTS]),
    "cjs": ("--classes 2 --p low=0.2,high=0.7 --pi 0.5", []),
    "double-tag": ("--p 0.5 --retention L=0.9,R=0.8 --loss 0.1", []),
    "recovery": ("--r 0.3", []),
    "live-dead": ("--p 0.5 --r 0.3 --fidelity 0.8 --loss 0.1", []),
    "known-fate": ("--loss 0.1", []),
    "nest": ("--visit-interval 2 --nest-days 3", []),
}
FORMS = {"nest": ["nests", "inp"], "recovery": ["ch", "inp", "recoveries"]}


class ReadBack(CommandTest):
    def test_each_model_in_each_form(self) -> None:
        for method, (own, shared) in MODELS.items():
            scenario = ["--model", method, *f"--occasion-count 6 --released 100 --phi 0.8 {own}".split(), *shared]
            study = self.result("study", *scenario, "--fit", method, "--replicates", "1", "--boundary", "keep")
            wanted = sorted(row["mean"] for row in study["summary"])
            for form in FORMS.get(method, ["ch", "inp"]):
                with self.subTest(method=method, form=form):
                    self.output("simulate", *scenario, "--to", form, "--output", "drawn.txt")
                    fit = self.result("fit", method, "drawn.txt", *shared)
                    found = sorted(row["estimate"] for row in fit["estimates"])
                    self.assertEqual(len(found), len(wanted))
                    for got, want in zip(found, wanted):
                        self.assertAlmostEqual(got, want, places=5)


if __name__ == "__main__":
    unittest.main()

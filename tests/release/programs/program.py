"""A program as it was written for release 1.0. It must keep its values, so change it only by adding."""

import importlib
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

# The package is built by the check, and so is not there for a type checker.
caprecap: Any = importlib.import_module("caprecap")
pd: Any = importlib.import_module("pandas")
warnings.simplefilter("ignore", caprecap.CaprecapWarning)


def show(table: Any, columns: str) -> None:
    for row in table[columns.split()].itertuples(index=False):
        print(*("-" if pd.isna(cell) else f"{cell:#.10g}" if isinstance(cell, float) else cell for cell in row))


def show_estimates(result: Any, *names: str) -> None:
    show(result.estimates[result.estimates.name.isin(names)], "name group estimate se lower upper status")


birds = pd.read_csv("open-histories.csv", dtype={"ch": str})
fit = caprecap.fit(birds, "cjs", phi="~time", p="~group", group_by="sex", c_hat=1.5, progress=lambda done: None)
show_estimates(fit, "phi", "p")
show(fit["coefficients"], "name estimate se")
print(fit.loglik, fit.qaicc, fit.parameters, fit.converged, fit.info["method"], fit.data_id)
print(*fit.estimate("phi", 3, "F")[:4], "estimates" in fit.tables, "covariance" in fit, fit.plots[0], fit.warnings[:0])
print(caprecap.Result.from_json(fit.to_json()) == fit, pickle.loads(pickle.dumps(fit)) == fit, "phi" in str(fit))
fit.plot("estimates").save("python.svg")
fit.report("python.html", "a command")
print("<svg" in Path("python.svg").read_text(), "a command" in Path("python.html").read_text(), "<h1" in fit.to_html())

fit = caprecap.fit("open-histories.csv", "cjs", phi="~mass+flood", intervals=[1, 1, 2, 1, 1, 1],
                   occasion_covariate={"flood": [0, 1, 1, 0, 0, 0]}, at={"mass": [15, 25], "flood": 0})
show(fit.predictions, "name at estimate se")
show_estimates(caprecap.fit(Path("field-log.csv").read_bytes(), "popan", by="month"), "N_super", "N")
show_estimates(caprecap.fit(None, "chapman", marked=200, caught=150, recaptured=40), "N")
show_estimates(caprecap.fit(list(birds.ch), "jolly-seber"), "N")
with open("log.inp", encoding="utf-8") as file:
    print(caprecap.describe(file, from_="inp", groups=["female", "male"], covariates="mass").animals)

captures = np.array([[int(symbol) for symbol in history] for history in birds.ch])
data = caprecap.from_histories(captures, np.where(birds.index % 20 == 0, -1, 1), {"mass": birds.mass})
print(data.kind, data.occasion_count, data.to_text("tally"), caprecap.read(captures, occasions=[1, 2]).occasion_count)
show(data.to_frame("m-array"), "occasion caught released")
show_estimates(caprecap.fit(caprecap.from_counts("tally", caught=[40, 52, 47], recaptured=[0, 9, 16]), "schnabel"), "N")

fits = [caprecap.fit(data, "cjs", phi=phi) for phi in ("~1", "~mass", "~Time")]
show(caprecap.compare(fits).models, "fit aicc weight")
show_estimates(caprecap.compare(data, fit=["cjs", "cjs --p ~time"]), "p")
stored = caprecap.Result.from_json(Path("stored-fit.json").read_text())
show(caprecap.compare([stored, caprecap.fit("open-histories.csv", "cjs")]).models, "fit weight")

scenario = {"size": 500, "occasion_count": 5, "phi": 0.8}
show(caprecap.simulate(**scenario, p=0.4, seed=2).truth, "N caught")
parts = [caprecap.study(**scenario, p=0.4, fit="cjs", replicates=3, first_replicate=first) for first in (1, 4)]
show(caprecap.merge(parts).summary, "name mean bias coverage used")
with ThreadPoolExecutor(2) as pool:
    study = caprecap.study(pd.DataFrame({"p": [0.4, 0.6]}), **scenario, fit="cjs", replicates=4, executor=pool, parts=2)
show(study.summary, "scenario name mean")
print(caprecap.design(**scenario, fit="cjs", target="phi[1]", cv=0.06, vary="p", replicates=10).value)

model = caprecap.Model("batch.csv", "batch", phi="~Time")
point = [1.0, 0.1, -1.0]
print(model.names, len(model.start), model.loglik(point), *model.loglik_and_gradient(point)[1])
print(model.objective(point)[0])

print("cjs" in list(caprecap.methods().name), "phi" in list(caprecap.methods("cjs").name), caprecap.__version__[:2])
for source, method, error, also in [(birds, "cjz", caprecap.UsageError, ValueError),
                                    ("batch.csv", "cjs", caprecap.DataError, ValueError),
                                    ("missing.csv", "cjs", caprecap.FileError, OSError)]:
    try:
        caprecap.fit(source, method)
    except caprecap.CaprecapError as fault:
        print(isinstance(fault, error), isinstance(fault, also))
print(issubclass(caprecap.StudyInterrupted, KeyboardInterrupt))

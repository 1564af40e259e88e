"""Options, results and the analyses."""

import base64
import copy
import pickle
import re
from xml.etree import ElementTree

import caprecap
import numpy as np
import pandas as pd
import pytest
from common import DATA, command_json
from IPython.core.formatters import DisplayFormatter
from scipy.optimize import approx_fprime, minimize

BATCH = DATA / "batch.csv"


def test_counts_stand_in_for_data():
    result = caprecap.fit(None, "chapman", marked=np.int64(100), caught=50.0, recaptured=10)
    assert result.estimate("N").estimate == pytest.approx(101 * 51 / 11 - 1)
    assert result.loglik is None and result.converged is True
    assert result.estimates.occasion.isna().all()


def test_lists_and_mappings_become_options(histories):
    result = caprecap.fit(histories, "cjs", phi="~mass+flood", intervals=np.array([1, 1, 2, 1, 1, 1.5]),
                          occasion_covariate={"flood": [0, 1, 1, 0, 0, 0]}, fix=["p[2]=0.5", "p[3]=0.6"],
                          at={"mass": [15, 25], "flood": 1}, level=None, group_by=[])
    expected = command_json("fit", "cjs", DATA / "open-histories.csv", "--phi", "~mass+flood", "--intervals",
                            "1,1,2,1,1,1.5", "--occasion-covariate", "flood=0,1,1,0,0,0", "--fix", "p[2]=0.5;p[3]=0.6",
                            "--at", "mass=15,25;flood=1")
    assert list(result.predictions.estimate) == pytest.approx([row["estimate"] for row in expected["predictions"]])


@pytest.mark.parametrize("method, options, message", [
    ("bach", {}, "did you mean"),
    ("batch", {"phy": "~time"}, "did you mean --phi"),
    ("batch", {"level": 2}, "--level"),
    ("batch", {"level": float("nan")}, "--level"),
])
def test_a_mistake_is_a_value_error(method, options, message):
    with pytest.raises(ValueError, match=message):
        caprecap.fit(BATCH, method, **options)


def test_a_warning_points_at_the_caller(histories):
    with pytest.warns(caprecap.CaprecapWarning) as caught:
        result = caprecap.fit(histories, "cjs", phi="~time", p="~time")
    assert [str(warning.message) for warning in caught] == result.warnings
    assert caught[0].filename == __file__


def test_tables_are_frames_of_their_own():
    result = caprecap.fit(BATCH, "batch")
    frame = result.estimates
    assert (frame.occasion.dtype, frame.estimate.dtype) == (np.int64, np.float64)
    frame["estimate"] = 0
    assert result["estimates"].estimate[0] == result.estimate("phi", 1).estimate > 0
    assert {"estimates", "loglik"} <= set(dir(result))
    with pytest.raises(AttributeError, match="estimates"):
        result.estimate_table


@pytest.mark.filterwarnings("ignore::caprecap.CaprecapWarning")
def test_every_kind_of_result_pickles_and_shows_in_a_notebook(histories, scenario):
    results = [
        caprecap.fit(histories, "jolly-seber"),
        caprecap.fit(histories, "gof-open"),
        caprecap.compare(histories, family="cjs"),
        caprecap.describe(histories),
        caprecap.study(**scenario, fit="cjs", replicates=5, keep_replicates=True),
        caprecap.design(size=1000, occasion_count=5, phi=0.8, fit="cjs", target="phi[1]", cv=0.1, vary="p",
                        replicates=10),
    ]
    for result in results:
        again = pickle.loads(pickle.dumps(result))
        assert again == result == copy.deepcopy(result) and repr(again) == repr(result)
        assert all(again[table].equals(result[table]) for table in result.tables)
        shown = DisplayFormatter().format(result)[0]
        assert shown["text/plain"] == repr(result)
        assert base64.b64decode(re.search('base64,([^"]*)', shown["text/html"])[1]).decode() == result.plot().svg
        for name in result.plots:
            svg = DisplayFormatter().format(result.plot(name))[0]["image/svg+xml"]
            assert ElementTree.fromstring(svg).tag.endswith("svg")


def test_files_are_written_but_never_over_the_data(tmp_path):
    data = tmp_path / "batch.csv"
    data.write_bytes(BATCH.read_bytes())
    result = caprecap.fit(data, "batch")
    result.report(tmp_path / "report.html")
    result.plot().save(tmp_path / "plot.svg")
    assert (tmp_path / "report.html").read_text() == result.to_html()
    assert (tmp_path / "plot.svg").read_text() == result.plot().svg
    with pytest.raises(caprecap.CaprecapError):
        result.report(data)
    assert data.read_bytes() == BATCH.read_bytes()


def test_comparing_fits_is_comparing_their_options(histories):
    fix = ["p[2]=0.5", "p[3]=0.6"]
    fits = [caprecap.fit(histories, "cjs", phi=phi, fix=fix) for phi in ("~1", "~time")]
    direct = caprecap.compare(histories, fit=["cjs", "cjs --phi ~time"], fix=fix)
    assert list(caprecap.compare(fits).models.weight) == pytest.approx(list(direct.models.weight))
    assert sorted(fit.aicc for fit in fits) == pytest.approx(list(direct.models.aicc))
    with pytest.raises(caprecap.UsageError):
        caprecap.compare([])


def test_the_methods_are_those_of_the_command():
    assert list(caprecap.methods().name) == [row["name"] for row in command_json("methods")["methods"]]
    assert "phi" in set(caprecap.methods("cjs").name)


@pytest.mark.parametrize("method", ["cjs", "batch"])
def test_scipy_finds_the_same_maximum(histories, method):
    model = caprecap.Model(histories, method, phi="~Time")
    found = minimize(model.objective, model.start, jac=True)
    fit = caprecap.fit(histories, method, phi="~Time")
    assert model.names == list(fit.coefficients.name)
    assert -found.fun == pytest.approx(fit.loglik, abs=1e-7)
    assert list(found.x) == pytest.approx(list(fit.coefficients.estimate), abs=1e-4)
    point = model.start + 0.1
    assert model.loglik_and_gradient(point)[1] == pytest.approx(approx_fprime(point, model.loglik, 1e-7), rel=1e-4)
    with pytest.raises(caprecap.UsageError, match="3 coefficients"):
        model.loglik([0, 0])


def test_rows_with_states_are_told_apart():
    frame = pd.read_csv(DATA / "ponds.csv")
    result = caprecap.fit(frame, "multistate", phi="~state")
    expected, = (row for row in command_json("fit", "multistate", DATA / "ponds.csv", "--phi", "~state")["estimates"]
                 if (row["name"], row["occasion"], row["state"], row["to"]) == ("psi", 2, "Q", "M"))
    assert result.estimate("psi", 2, state="Q", to="M").estimate == pytest.approx(expected["estimate"])
    with pytest.raises(caprecap.UsageError, match="give 'to'"):
        result.estimate("psi", 2, state="Q")
    with pytest.raises(caprecap.UsageError, match="differ by state"):
        result.estimate("phi", 2)
    assert "stays" in result.plot("movement").svg
    assert set(caprecap.describe(frame).transitions.state) == {"M", "Q", "W"}


def test_frames_of_fates_and_nests_fit():
    pairs = pd.DataFrame({"ch": ["1010", "1011", "1100"], "freq": [30, 10, 10]})
    assert caprecap.fit(pairs, "known-fate").estimate("phi", 1).estimate == pytest.approx(70 / 90)
    assert caprecap.fit(pairs, "live-dead", fix=["p=1", "r=1", "fidelity=1"]).estimate("phi", 1).estimate == \
        pytest.approx(70 / 90)
    nests = pd.DataFrame({"FirstFound": [1, 2], "LastPresent": [9, 6], "LastChecked": [9, 7], "Fate": [0, 1],
                          "Freq": [20, 10]})
    assert caprecap.fit(nests, "nest").estimate("phi", 1).estimate == pytest.approx(200 / 210)

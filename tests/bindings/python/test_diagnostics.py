"""Codes, checks and the table of animals."""

import pickle
from pathlib import Path

import caprecap
import numpy as np
import pandas as pd
import pytest

LOG = pd.DataFrame({"id": ["007", None, "+", "007", "+"], "year": [2020, 2020, 2021, 2021, None]})


def errors_of(result: caprecap.Result) -> list[tuple[str, int, str]]:
    rows = result["diagnostics"].query("severity == 'error'")
    return list(zip(rows["code"], rows["line"], rows["column"]))


def test_every_source_can_be_checked(tmp_path: Path) -> None:
    (tmp_path / "bad.csv").write_bytes(b"ch\n101\n1?1\n")
    assert errors_of(caprecap.check(LOG)) == [("missing-value", 2, "id"), ("missing-value", 5, "year")]
    assert errors_of(caprecap.check(tmp_path / "bad.csv")) == [("bad-symbol", 3, "ch")]
    assert errors_of(caprecap.check(b"ch\n101\n1?1\n")) == [("bad-symbol", 3, "ch")]
    assert errors_of(caprecap.check(np.array([[1, np.nan, 1], [1, 0.5, 1]]))) == [("bad-symbol", 2, "ch")]
    assert caprecap.check(["101", "011"]).error_count == 0


def test_errors_and_warnings_have_codes() -> None:
    with pytest.raises(caprecap.DataError) as raised:
        caprecap.read(LOG)
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.line, error.column) == ("missing-value", 2, "id")
    with pytest.warns(caprecap.CaprecapWarning) as warned:
        caprecap.describe(["101", "000", "011"])
    assert {name: vars(warned[0].message)[name] for name in ("code", "line")} == {"code": "empty-history", "line": 2}
    assert {"missing-value", "empty-history"} <= set(caprecap.methods("codes")["code"])


def test_ids_stay_text_and_rows_carry_labels() -> None:
    data = caprecap.read(LOG.dropna(), occasion_labels=range(1, 3))
    assert list(data.to_frame("animals")["id"]) == ["007", "+"]
    birds = pd.DataFrame({"ch": ["111", "101", "110", "100"] * 2, "freq": 9, "size": ["large"] * 4 + ["small"] * 4})
    fit = caprecap.fit(birds, "cjs", phi="~size", levels={"size": ["small", "large"]}, occasion_labels="1981:1983",
                       title="Birds")
    assert "phi:sizelarge" in list(fit["coefficients"]["name"])
    assert (fit.report_title, fit["estimates"]["label"][0]) == ("Birds", "1981")


def test_reading_reports_progress_and_can_be_stopped() -> None:
    content = b"ch\n" + b"101\n" * 5000
    shares: list[float] = []
    caprecap.read(content, progress=shares.append)
    assert len(shares) > 5 and shares == sorted(shares) and shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        caprecap.check(content, progress=lambda done: 1 / 0)


def test_several_files_make_one_study_and_a_fault_names_its_file(tmp_path: Path) -> None:
    paths = [tmp_path / "2020.csv", tmp_path / "2021.csv"]
    paths[0].write_text("id,year\nA,2020\nB,2020\n")
    paths[1].write_text("id,year\nA,2021\n,2021\n")
    assert list(caprecap.check([str(path) for path in paths])["diagnostics"]["file"]) == [str(paths[1])]
    with pytest.raises(caprecap.DataError) as raised:
        caprecap.read(paths)
    assert (raised.value.file, raised.value.line) == (str(paths[1]), 3)
    assert caprecap.describe(paths, where="id!=").animals == 2

"""Each way of giving data leads to the fit that the file gives."""

import io

import caprecap
import numpy as np
import pandas as pd
import pytest
from common import DATA, STUDY, STUDY_OPTIONS, TOLERANCE, command_json

PATH = DATA / "open-histories.csv"


def matrix_of(histories):
    return np.array([list(ch) for ch in histories.ch], dtype=int)


@pytest.mark.parametrize("read", [str, pd.read_csv, lambda path: pd.read_csv(path, parse_dates=["date"])])
def test_numbers_are_those_of_the_command(read):
    expected = command_json("fit", "cjs", STUDY, *STUDY_OPTIONS.split())
    with pytest.warns(caprecap.CaprecapWarning):
        result = caprecap.fit(read(STUDY), "cjs", by="month", group_by="sex", phi="~group+mass", p="~time")
    assert result.loglik == pytest.approx(expected["loglik"], rel=TOLERANCE)
    for column in "name", "occasion", "group", "estimate", "se", "lower", "upper", "status":
        assert list(result.estimates[column]) == pytest.approx([row[column] for row in expected["estimates"]],
                                                               rel=TOLERANCE)


@pytest.mark.parametrize("form", [
    lambda frame: PATH.read_bytes(),
    lambda frame: io.StringIO(PATH.read_text()),
    lambda frame: caprecap.read(PATH),
    lambda frame: frame.set_index("ch"),
    lambda frame: frame.convert_dtypes(),
    lambda frame: frame.assign(track=[[0, 1]] * len(frame)),
    lambda frame: frame.to_records(index=False),
    lambda frame: list(frame.ch),
    lambda frame: frame.ch,
    matrix_of,
    lambda frame: np.asfortranarray(matrix_of(frame)).astype(bool),
    lambda frame: matrix_of(frame).tolist(),
    lambda frame: pd.DataFrame(matrix_of(frame) == 1, columns=range(2001, 2008)),
    lambda frame: caprecap.from_histories(*np.unique(matrix_of(frame), axis=0, return_counts=True)),
])
def test_every_form_gives_the_same_fit(histories, form):
    expected = caprecap.fit(PATH, "cjs", phi="~time").loglik
    assert caprecap.fit(form(histories), "cjs", phi="~time").loglik == pytest.approx(expected, rel=1e-12)


def test_covariates_come_from_arrays(histories):
    data = caprecap.from_histories(matrix_of(histories), covariates={"mass": histories.mass})
    assert caprecap.fit(data, "cjs", phi="~mass").loglik == pytest.approx(caprecap.fit(PATH, "cjs", phi="~mass").loglik)


def test_a_categorical_of_numbers_is_a_factor(histories):
    site = np.arange(len(histories)) % 3
    assert caprecap.fit(histories.assign(site=site), "cjs", phi="~site").parameters == 3
    assert caprecap.fit(histories.assign(site=pd.Categorical(site)), "cjs", phi="~site").parameters == 4


def test_categoricals_may_play_any_role():
    frame = pd.read_csv(DATA / "batch.csv")
    assert caprecap.fit(frame.astype("category"), "batch").loglik == caprecap.fit(frame, "batch").loglik


def test_counts_come_from_arrays():
    frame = pd.read_csv(DATA / "batch.csv")
    cells = np.column_stack([np.zeros(len(frame)), frame.filter(regex=r"^r\d").fillna(0)])
    data = caprecap.from_counts("batch", caught=frame.caught, released=frame.released, recaptured=cells)
    assert caprecap.fit(data, "batch").loglik == caprecap.fit(DATA / "batch.csv", "batch").loglik


def test_a_simulated_dataset_survives_a_frame(scenario):
    data = caprecap.simulate(**scenario)
    assert (data.kind, data.occasion_count) == ("histories", 5)
    assert caprecap.fit(data.to_frame(), "popan").loglik == pytest.approx(caprecap.fit(data, "popan").loglik)
    assert list(data.to_frame("tally").caught) == list(data.truth.caught)


def test_labels_stay_as_they_are(histories):
    labels = {"F": '<b>&"', "M": "Männchen, groß"}
    result = caprecap.fit(histories.replace({"sex": labels}), "cjs", group_by="sex")
    assert set(result.estimates.group) == set(labels.values())
    assert "<b>" not in result._repr_html_()


@pytest.mark.parametrize("data, exception, message", [
    ("no such file.csv", OSError, "no such file.csv"),
    (pd.DataFrame(), caprecap.CaprecapError, "column"),
    (pd.DataFrame({"ch": ["101", "1x1"]}), caprecap.DataError, "row 2"),
    (pd.DataFrame({"ch": ["101", "1\x001"]}), caprecap.UsageError, "null character"),
    (pd.DataFrame({"ch": [1.0101010101010101e17, 1.1e17]}), caprecap.DataError, "scientific"),
    (np.array([[1, 2], [0, 1]]), caprecap.DataError, "row 1"),
    (np.zeros((2, 2, 2)), caprecap.DataError, "two dimensions"),
    ([[1, 0], [1]], caprecap.DataError, "array of numbers"),
    (7, TypeError, "not int"),
])
def test_bad_data_raise_with_the_cause(data, exception, message):
    with pytest.raises(exception, match=message):
        caprecap.fit(data, "cjs")


def test_several_files_are_one_study(tmp_path):
    paths = [tmp_path / "2020.csv", tmp_path / "2021.csv"]
    paths[0].write_text("tag\na\nb\nc\n")
    paths[1].write_text("Tag\na\nd\n")
    for files in (paths, [str(path) for path in paths]):
        with pytest.warns(caprecap.CaprecapWarning):
            result = caprecap.fit(files, "petersen", when="file")
        assert result.estimates.estimate[0] == pytest.approx(3 * 2 / 1)
    paths[1].write_text("tag,mass\n,1\n")
    faults = caprecap.check(paths, when="file").diagnostics
    assert (faults.file[0], faults.line[0]) == (str(paths[1]), 2)

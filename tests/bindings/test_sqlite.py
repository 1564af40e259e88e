"""The SQLite extension, in the sqlite3 shell."""

import json
import signal
import subprocess
from pathlib import Path

import pytest
from common import DATA, STUDY, STUDY_OPTIONS, TOLERANCE, command_json

SHELL = ["sqlite3", "-bail", "-json", "-cmd", ".load libcaprecap_sqlite"]


@pytest.fixture
def database(tmp_path):
    path = tmp_path / "field.db"
    run(path, f"""
        CREATE TABLE captures(date TEXT, tag TEXT, sex TEXT, mass REAL, dead TEXT);
.import --csv --skip 1 "{STUDY}" captures
.import --csv "{DATA / 'batch.csv'}" batch
    """)
    return path


def run(path, script, *flags):
    done = subprocess.run([*SHELL, *flags, path], input=script, capture_output=True, text=True, timeout=60)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout or "[]")


def refusal(path, script):
    done = subprocess.run([*SHELL, path], input=script, capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    return done.stderr


def test_rows_are_those_of_the_command(database):
    expected = command_json("fit", "cjs", STUDY, *STUDY_OPTIONS.split())
    rows = run(database, f"SELECT * FROM caprecap_fit('captures', 'cjs', '{STUDY_OPTIONS}');")
    assert len(rows) == len(expected["estimates"]) > 20
    for row, estimate in zip(rows, expected["estimates"]):
        assert {name: row[name] for name in estimate} == pytest.approx(estimate, rel=TOLERANCE)
        assert row["warnings"].splitlines() == expected["warnings"]


def test_json_holds_the_whole_result(database):
    row, = run(database, "SELECT caprecap_json('batch', 'batch') AS fit, caprecap_version() AS version;")
    expected = command_json("fit", "batch", DATA / "batch.csv")
    assert json.loads(row["fit"])["loglik"] == pytest.approx(expected["loglik"], rel=TOLERANCE)
    assert row["version"] == expected["version"]


def test_counts_need_no_table(database):
    row, = run(database, """SELECT estimate, occasion, warnings, source, method
                            FROM caprecap_fit(NULL, 'chapman', '--marked 100 --caught=50 --recaptured 10');""")
    assert row == {"estimate": pytest.approx(101 * 51 / 11 - 1), "occasion": None, "warnings": None, "source": None,
                   "method": "chapman"}


def test_undefined_estimate_is_null_with_a_reason(database):
    row, = run(database, """SELECT typeof(occasion) AS type, estimate, status, reason
                            FROM caprecap_fit('captures', 'jolly-seber', '--by month')
                            WHERE name = 'N' AND occasion = 1;""")
    assert (row["type"], row["estimate"], row["status"]) == ("integer", None, "undefined") and row["reason"]


def test_a_view_with_geometry_gives_what_the_option_gives(database):
    rows = run(database, """
        CREATE VIEW females AS SELECT rowid AS fid, x'47500001000000' AS geom, date, tag, dead
            FROM captures WHERE sex = 'female';
        SELECT a.estimate AS a, b.estimate AS b FROM caprecap_fit('females', 'cjs', '--by month') AS a
            JOIN caprecap_fit('captures', 'cjs', '--where sex=female --by month') AS b USING (name, occasion);""")
    assert len(rows) == 14 and all(row["a"] == row["b"] for row in rows)


def test_arguments_may_come_from_another_table(database):
    rows = run(database, """
        WITH sexes AS (SELECT DISTINCT sex FROM captures)
        SELECT sex, estimate FROM caprecap_fit('captures', 'cjs', '--by month --where sex=' || sex), sexes
            WHERE name = 'phi' AND occasion = 1 ORDER BY sex;""")
    for row, sex in zip(rows, ["female", "male"], strict=True):
        expected = command_json("fit", "cjs", STUDY, "--by", "month", "--where", f"sex={sex}")["estimates"][0]
        assert row == {"sex": sex, "estimate": pytest.approx(expected["estimate"], rel=TOLERANCE)}


def test_real_numbers_keep_their_digits_and_whole_ones_read_as_counts(database):
    rows = run(database, """
        CREATE TABLE tally("group" REAL, occasion REAL, caught REAL, recaptured REAL);
        INSERT INTO tally VALUES (0.1, 1, 30, 0), (0.1, 2, 20, 5), (0.1 + 0.2, 1, 40, 0), (0.1 + 0.2, 2, 20, 5);
        SELECT "group", estimate FROM caprecap_fit('tally', 'petersen') WHERE name = 'N';""")
    assert [(float(row["group"]), row["estimate"]) for row in rows] == [(0.1, 120), (0.1 + 0.2, 160)]


def test_a_quoted_value_may_hold_dashes(database):
    rows = run(database, """
        UPDATE captures SET sex = 'a --phi b' WHERE sex = 'male';
        SELECT DISTINCT "group"
            FROM caprecap_fit('captures', 'cjs', ' --where "sex=a --phi b"  --by month --group-by sex');""")
    assert rows == [{"group": "a --phi b"}]


def test_a_name_is_never_run_as_sql(database):
    name = 'x"; DROP TABLE batch; --'
    assert f"no such table: {name}" in refusal(database, f"SELECT * FROM caprecap_fit('{name}', 'batch');")
    rows = run(database, f"""CREATE TABLE "{name.replace('"', '""')}" AS SELECT * FROM batch;
                             SELECT (SELECT count(*) FROM batch) AS rows, estimate > 0 AS positive
                                 FROM caprecap_fit('{name}', 'batch') LIMIT 1;""")
    assert rows == [{"rows": 8, "positive": 1}]


def test_it_only_reads(database):
    before = database.read_bytes()
    assert run(database, "SELECT count(*) > 0 AS some FROM caprecap_fit('batch', 'batch');", "-readonly")[0]["some"]
    assert "may not be modified" in refusal(database, "DELETE FROM caprecap_fit;")
    assert database.read_bytes() == before


@pytest.mark.parametrize("function", ["* FROM caprecap_fit", "caprecap_json"])
@pytest.mark.parametrize("setup, arguments, message", [
    ("", "'batch', 'bach'", "did you mean"),
    ("", "'batch', 'batch', '--phy ~time'", "did you mean --phi"),
    ("", "'batch', 'batch', 'phi ~time'", "--name value"),
    ("", "'batch', 'batch', '--phi \"~time'", "never closed"),
    ("", "'batch', NULL", "give a table or view, and a method"),
    ("", "'captures', 'cjs'", "--by month"),
    ("UPDATE batch SET r2 = -1 WHERE rowid = 1;", "'batch', 'batch'", "row 1"),
    ("DELETE FROM batch;", "'batch', 'batch'", "row"),
    ("UPDATE captures SET tag = tag || char(0) || 'b';", "'captures', 'cjs', '--by month'", "null character"),
    ("CREATE VIEW v AS SELECT abs(-9223372036854775807 - 1) AS ch;", "'v', 'cjs'", "integer overflow"),
    ("CREATE VIEW v AS SELECT * FROM caprecap_fit('v', 'cjs');", "'v', 'cjs'", "a fit to itself"),
])
def test_a_fault_is_an_sql_error_with_the_message(database, function, setup, arguments, message):
    printed = refusal(database, f"{setup}\nSELECT {function}({arguments});")
    assert message in printed and printed.count("caprecap: ") == 1


def test_a_query_cannot_read_a_file(database):
    for option in ("--structure-file", "--structure_file"):
        query = f"SELECT * FROM caprecap_fit('captures', 'multievent', '--by month {option} {database}');"
        assert "may not read files" in refusal(database, query)


def test_a_method_without_estimates_points_to_its_tests(database):
    assert "caprecap_json()" in refusal(database, "SELECT * FROM caprecap_fit('captures', 'gof-open', '--by month');")


def test_faults_and_warnings_are_rows_with_codes(database):
    run(database, "UPDATE captures SET tag = NULL WHERE rowid = 3; UPDATE captures SET date = 'May' WHERE rowid = 9;")
    assert run(database, """SELECT code, line, "column" FROM caprecap_check('captures', '--by month')
                            WHERE severity = 'error';""") == [
        {"code": "missing-value", "line": 3, "column": "tag"}, {"code": "bad-date", "line": 9, "column": "date"}]
    assert "[missing-value]" in refusal(database, "SELECT * FROM caprecap_fit('captures', 'cjs', '--by month');")
    run(database, "DELETE FROM captures WHERE rowid IN (3, 9);")
    assert run(database, "SELECT code, severity FROM caprecap_diagnostics('captures', 'cjs', '--by month');") == [
        {"code": "repeated-capture", "severity": "note"}]
    assert run(database, "SELECT * FROM caprecap_check('batch');") == []
    assert "give a table" in refusal(database, "SELECT * FROM caprecap_check;")


def test_animals_join_back_to_their_captures(database):
    counted = run(database, """SELECT tag AS id, count(DISTINCT substr(date, 1, 7)) AS captures
                               FROM captures GROUP BY tag ORDER BY tag;""")
    assert run(database, "SELECT id, captures FROM caprecap_animals('captures', '--by month') ORDER BY id;") == counted


def test_each_side_of_an_or_has_its_own_arguments(database):
    rows = run(database, """SELECT name FROM caprecap_fit('batch', 'batch')
                            WHERE (options = '--phi ~time' AND name = 'phi' AND occasion = 2)
                               OR (options = '--p ~time' AND name = 'p' AND occasion = 2);""")
    assert [row["name"] for row in rows] == ["phi", "p"]


def ticks_of(process):
    """The hundredths of a second that it has computed for."""
    return int(Path(f"/proc/{process.pid}/stat").read_text().split()[13])


def test_an_interrupt_stops_a_long_fit(database):
    query = """SELECT * FROM caprecap_fit('captures', 'cjs',
                   '--by month --phi ~time*mass --p ~time --ci bootstrap --resamples 100000 --threads 1');"""
    with subprocess.Popen([*SHELL, database, query], stderr=subprocess.PIPE, text=True) as shell:
        try:
            while ticks_of(shell) < 30:  # Far more than it needs to reach the fit, however busy the machine.
                with pytest.raises(subprocess.TimeoutExpired):
                    shell.wait(0.1)
            shell.send_signal(signal.SIGINT)
            assert "caprecap: " in shell.communicate(timeout=30)[1]
        finally:
            shell.kill()


def test_states_fates_and_nests(database):
    row, = run(database, """
        CREATE TABLE moves(ch TEXT, freq INTEGER);
        INSERT INTO moves VALUES ('AA', 30), ('AB', 10), ('BB', 20), ('BA', 20), ('A0', 20);
        CREATE TABLE fates(ch TEXT, freq INTEGER);
        INSERT INTO fates VALUES ('1010', 30), ('1011', 10), ('1100', 10);
        CREATE TABLE nests(FirstFound, LastPresent, LastChecked, Fate, Freq);
        INSERT INTO nests VALUES (1, 9, 9, 0, 20), (2, 6, 7, 1, 10);
        SELECT (SELECT estimate FROM caprecap_fit('moves', 'multistate', '--fix p=1')
                WHERE state = 'A' AND "to" = 'B') AS move,
               (SELECT estimate FROM caprecap_fit('fates', 'known-fate') WHERE name = 'phi') AS fate,
               (SELECT estimate FROM caprecap_fit('nests', 'nest') WHERE name = 'phi') AS nest;""")
    assert row == pytest.approx({"move": 10 / 40, "fate": 70 / 90, "nest": 200 / 210})

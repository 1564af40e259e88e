"""What the command writes, read by Python's own parsers."""

import csv
import html
import io
import json
import math
import os
import re
import shlex
import subprocess
import unittest
from typing import Any
from xml.etree import ElementTree

from command import PROGRAM, ROOT, SCENARIO, CommandTest, parse_strictly

STUDY = ["study", *SCENARIO, "--fit", "cjs", "--fit", "jolly-seber"]
NO_RECAPTURES = ["fit", "petersen", "--marked", "20", "--caught", "15", "--recaptured", "0"]
EACH_KIND = [
    ["fit", "popan", "data.csv", "--p", "~time"],
    NO_RECAPTURES,
    ["compare", "data.csv", "--family", "cjs"],
    ["describe", "data.csv"],
    ["convert", "data.csv", "--to", "batch"],
    [*STUDY, "--replicates", "5", "--keep-replicates", "true"],
    ["design", *SCENARIO[:6], "--fit", "cjs", "--target", "phi[1]", "--cv", "0.1", "--vary", "p", "--replicates", "20"],
    ["methods"],
    ["methods", "cjs"],
]
WITH_MORE_TABLES = [
    ["fit", "cjs", "data.csv", "--phi", "~Time+cohort", "--at", "Time=1", "--c-hat", "2", "--ci", "profile"],
    ["fit", "cjs", "data.csv", "--ci", "posterior", "--iterations", "100"],
    ["fit", "closed", "data.csv", "--model", "Mh"],
    ["fit", "jolly-seber", "data.csv", "--ci", "jackknife"],
]


def rows_of(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text, newline=""), strict=True))


def agrees(cell: str, value: Any) -> bool:
    if value is None:
        return cell == "" or math.isinf(float(cell))
    if isinstance(value, str):
        return cell in (value, "'" + value)
    return cell == json.dumps(value) if isinstance(value, bool) else bool(float(cell) == value)


class Forms(CommandTest):
    def test_every_csv_table_agrees_with_the_json(self) -> None:
        for words in EACH_KIND:
            stored = self.output(*words, "--json")
            result = parse_strictly(stored)
            for table, types in result["types"].items():
                rows = rows_of(self.output("show", "-", "--csv", table, stdin=stored))
                wanted = [{name: result[name] for name in types}] if table == "info" else result[table]
                self.assertEqual([list(row) for row in rows], [list(row) for row in wanted])
                for row, want in zip(rows, wanted):
                    self.assertTrue(all(agrees(row[name], want[name]) for name in row), (row, want))

    def test_a_stored_result_shows_the_same_after_another_program_rewrote_it(self) -> None:
        for words in EACH_KIND:
            stored = self.output(*words, "--json")
            rewritten = json.dumps(dict(reversed(json.loads(stored).items())))
            self.assertEqual(self.output("show", "-", "--json", stdin=rewritten), stored)
            self.assertEqual(self.output("show", "-", stdin=rewritten), self.output(*words))

    def test_the_table_of_methods_has_each_once_with_the_data_that_it_needs(self) -> None:
        page = (ROOT / "doc" / "which-method.md").read_text(encoding="utf-8")
        listed = re.findall(r"\| \[\**`([a-z-]+)`[^|]*\| ([a-z-]+)[^|]*\| (\d+)( or more)? \|", page)
        self.assertCountEqual(listed, [(row["name"], row["needs"], str(row["least_occasions"]),
                                        "" if row["most_occasions"] else " or more")
                                       for row in self.result("methods")["methods"]])

    def test_the_manual_names_every_field_table_and_column(self) -> None:
        known = set(re.findall(r"`(\w+)`", (ROOT / "doc/results.md").read_text(encoding="utf-8")))
        described = ["--structure-file", str(ROOT / "examples/models/trap-response.model"), "--state-table", "true"]
        fits = [["fit", method, "data.csv", "--occasions", "1:3", *(described if method == "multievent" else [])]
                for method in self.methods()]
        for words in EACH_KIND + fits + WITH_MORE_TABLES:
            run = self.run_command(*words, "--json")
            if run.returncode == 1 and words in fits:  # Not every method takes these data.
                continue
            result = parse_strictly(run.stdout)
            listed = self.output(words[0], "--help").split("\nTables")[-1].split()
            if words[0] not in ("show", "simulate"):
                self.assertEqual(result["types"].keys() - listed, set(), f"src/cli/subcommands.c lacks these: {words}")
            names = {*result["types"], *(row["name"] for row in result.get("estimates", []))}
            for table in result["types"].keys() - {"covariance", "draws", "sums", "ranges", "m_array"}:
                names |= result["types"][table].keys()
            self.assertEqual(names - known, set(), f"doc/results.md lacks these, from {words}")

    def test_text_fits_100_columns(self) -> None:
        fits = [["fit", method, "data.csv"] for method in self.methods()]
        for words in EACH_KIND + fits:
            text = self.run_command(*words).stdout
            self.assertFalse(re.search(r"^.{101}| $|NaN|\(null\)", text, re.MULTILINE), text)

    def test_text_says_which_animal_the_estimates_are_for(self) -> None:
        self.write("voles.csv", "ch,freq,sex,mass\n" + "".join(
            f"{row['ch']},{row['freq']},{sex},{mass}\n"
            for sex, mass in [("m", 10), ("m", 20), ("f", 20), ("f", 30)] for row in rows_of(self.read("data.csv"))))
        self.assertIn("at sex=f;mass=20.", self.output("fit", "cjs", "voles.csv", "--phi", "~sex", "--p", "~sex+mass"))
        compared = self.result("compare", "voles.csv", "--fit", "cjs --phi ~sex", "--fit", "cjs --p ~mass")
        self.assertEqual(sorted(compared["estimates_at"].split(";")), ["mass=20", "sex=f"])
        self.assertNotIn("estimates_at", self.result("fit", "cjs", "voles.csv"))

    def test_labels_stay_text(self) -> None:
        labels = ["=1+1", 'a,"b"', "雄", "back\\slash"]
        with open(self.folder / "labels.csv", "w", encoding="utf-8", newline="") as file:
            rows = rows_of(self.read("data.csv"))
            csv.writer(file).writerows([["ch", "freq", "site"]] + [[*row.values(), x] for x in labels for row in rows])
        words = ["fit", "jolly-seber", "labels.csv", "--group-by", "site"]
        self.assertEqual({row["group"] for row in self.result(*words)["estimates"]}, set(labels))
        self.assertEqual({row["group"] for row in rows_of(self.output(*words, "--csv", "estimates"))},
                         {"'=1+1", *labels[1:]})

    def test_warnings_go_to_standard_error_unless_the_output_holds_them(self) -> None:
        words = ["fit", "petersen", "--marked", "20", "--caught", "15", "--recaptured", "2"]
        warning = self.result(*words)["warnings"][0]
        for more in ["--csv", "estimates"], ["--output", "fit.txt"]:
            self.assertIn(f"caprecap: warning: {warning}\n", self.run_command(*words, *more).stderr)
        for more in [], ["--json"]:
            self.assertEqual(self.run_command(*words, *more).stderr, "")
        run = self.run_command("convert", "data.csv", "--intervals", "1,2,3,4", "--to", "inp")
        self.assertIn("caprecap: warning:", run.stderr)
        self.assertNotIn("warning", run.stdout)


class Files(CommandTest):
    def test_output_plot_and_report_are_written_together(self) -> None:
        self.assertEqual(self.output("fit", "popan", "data.csv", "--output", "fit.json", "--plot", "captures=a.svg",
                                     "--plot", "./b=c.svg", "--report", "fit.html"), "")
        self.assertEqual(self.read("fit.json"), self.output("fit", "popan", "data.csv", "--json"))
        for name in "a.svg", "b=c.svg":
            self.assertTrue(ElementTree.fromstring(self.read(name)).tag.endswith("svg"))
        self.assertIn("</html>", self.read("fit.html"))

    def test_a_name_that_promises_another_form_is_refused(self) -> None:
        for option, name, remedy in (("--plot", "a.png", "plots are .svg"), ("--report", "a.pdf", "prints as PDF"),
                                     ("--output", "a.html", "use --report"), ("--output", "a.svg", "use --plot"),
                                     ("--plot", "estimates", "NAME=FILE.svg"), ("--csv", "a.csv", "--output a.csv")):
            self.assert_refused(["fit", "cjs", "data.csv", option, name], 2, remedy)
            self.assertFalse((self.folder / name).exists())

    def test_the_command_in_a_report_reproduces_it(self) -> None:
        name = "it's $HOME; `a` \"b\" *.csv"
        self.write(name, self.read("data.csv"))
        words = ["fit", "cjs", name, "--phi", "~ Time", "--fix", "p[3]=0.5", "--report", "fit.html"]
        self.output(*words)
        page = self.read("fit.html")
        line = html.unescape(re.findall(r">(caprecap fit [^<]*)<", page)[0])
        self.assertEqual(shlex.split(line), ["caprecap", *words])
        (self.folder / "fit.html").unlink()
        subprocess.run(["sh", "-c", shlex.quote(PROGRAM) + line.removeprefix("caprecap")], cwd=self.folder,
                       stdout=subprocess.DEVNULL, check=True)
        self.assertEqual(self.read("fit.html"), page)

    def test_no_input_is_overwritten(self) -> None:
        before = self.read("data.csv")
        (self.folder / "link.txt").symlink_to("data.csv")
        for words in (["convert", "data.csv", "--output", "./data.csv"],
                      ["fit", "cjs", "data.csv", "--report", "link.txt"],
                      ["fit", "cjs", "link.txt", "--plot", "captures=data.csv"],
                      ["merge", "other.json", "data.csv", "--output", "link.txt"]):
            self.assert_refused(words, 2, "would be overwritten")
        with open(self.folder / "data.csv", "rb") as file:
            run = subprocess.run([PROGRAM, "convert", "-", "--output", "data.csv"], cwd=self.folder, stdin=file,
                                 stderr=subprocess.DEVNULL, check=False)
        self.assertEqual((run.returncode, self.read("data.csv")), (2, before))

    def test_one_failed_output_does_not_cost_the_others(self) -> None:
        run = self.run_command("fit", "cjs", "data.csv", "--plot", "none=a.svg", "--report", "fit.html")
        self.assertEqual((run.returncode, run.stdout), (2, self.output("fit", "cjs", "data.csv")))
        self.assertEqual(sorted(os.listdir(self.folder)), ["data.csv", "fit.html"])

    @unittest.skipUnless(os.name == "posix", "there is no ulimit")
    def test_a_file_that_does_not_fit_leaves_nothing_behind(self) -> None:
        words = ["sh", "-c", 'ulimit -f 0 && exec "$@"', "sh", PROGRAM, "convert", "data.csv", "--output", "new.csv"]
        run = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual((run.returncode, os.listdir(self.folder)), (1, ["data.csv"]))
        self.assertIn("limit on a file's size", run.stderr)

    @unittest.skipUnless(os.path.exists("/dev/full"), "there is no /dev/full")
    def test_a_full_disk_is_an_error(self) -> None:
        for words in ["--version"], ["methods", "--json"], ["convert", "data.csv", "--to", "tally"]:
            with open("/dev/full", "wb") as full:
                run = subprocess.run([PROGRAM, *words], cwd=self.folder, stdout=full, stderr=subprocess.PIPE, text=True,
                                     check=False)
            self.assertEqual(run.returncode, 1)
            self.assertIn("cannot write to standard output: No space left", run.stderr)


class Simulation(CommandTest):
    def test_the_truth_belongs_to_the_data(self) -> None:
        words = ["simulate", *SCENARIO, "--intervals", "1,2,1,1", "--to", "tally"]
        tally = rows_of(self.output(*words, "--truth", "truth.csv"))
        truth = rows_of(self.read("truth.csv"))
        self.assertEqual([row["caught"] for row in truth], [row["caught"] for row in tally])
        self.assertEqual(rows_of(self.output(*words, "--csv", "truth", "--truth", "truth.json")), truth)
        self.assertEqual(parse_strictly(self.read("truth.json"))["kind"], "truth")

    def test_merged_parts_are_the_whole(self) -> None:
        self.output(*STUDY, "--replicates", "4", "--output", "a.json")
        self.output(*STUDY, "--replicates", "6", "--first-replicate", "5", "--output", "b.json")
        self.assertEqual(self.output("merge", "b.json", "a.json"), self.output(*STUDY, "--replicates", "10"))

    def test_replicates_are_kept_when_they_are_asked_for(self) -> None:
        self.write("scenarios.csv", "size,occasion-count,phi,p\n200,4,0.8,0.5\n300,4,0.7,0.5\n")
        words = ["study", "scenarios.csv", "--fit", "cjs", "--replicates", "3"]
        rows = rows_of(self.output(*words, "--csv", "replicates"))
        self.assertEqual(len({(row["scenario"], row["replicate"]) for row in rows}), 6)
        self.assertNotIn("replicates", self.result(*words))


if __name__ == "__main__":
    unittest.main()

"""What a field-data system relies on: `check`, the codes, and titles."""

import re
import unittest

from command import COUNTS, ROOT, SCENARIO, CommandTest, parse_strictly

FAULTY = "ch,freq\n101,1\n1?1,1\n011,many\n"


class Check(CommandTest):
    def test_faults_are_listed_and_exit_with_1(self) -> None:
        self.write("faulty.csv", FAULTY)
        for name in "faulty.csv", "-":
            run = self.run_command("check", name, "--json", stdin=FAULTY)
            self.assertEqual(run.returncode, 1)
            self.assertEqual([(row["severity"], row["code"], row["line"], row["column"])
                              for row in parse_strictly(run.stdout)["diagnostics"]],
                             [("error", "bad-symbol", 3, "ch"), ("error", "bad-count", 4, "freq")])
        self.assertRegex(self.run_command("check", "faulty.csv").stdout, r"4 +freq +bad-count +'freq' is 'many'")

    def test_a_sound_file_exits_with_0(self) -> None:
        self.assertIn("no fault", self.output("check", "data.csv"))

    def test_a_missing_file_and_a_wrong_option_are_no_faults_of_the_data(self) -> None:
        self.assert_refused(["check", "none.csv"], 1, "no such file")
        self.assert_refused(["check", "data.csv", "--groupby", "x"], 2, "did you mean --group-by")


class Codes(CommandTest):
    def test_the_manual_lists_every_code(self) -> None:
        page = (ROOT / "doc/codes.md").read_text(encoding="utf-8")
        self.assertEqual(re.findall(r"^\| `([a-z0-9-]+)` \| (\w+) \| (.*) \|$", page, re.MULTILINE),
                         [tuple(row.values()) for row in self.result("methods", "codes")["codes"]],
                         "run scripts/codes > doc/codes.md")

    def test_each_code_has_a_name_of_its_own_and_a_use(self) -> None:
        names = [row["code"] for row in self.result("methods", "codes")["codes"]]
        constants = re.findall(r"^CR_CODE\((\w+)", (ROOT / "src/core/codes.def").read_text(encoding="utf-8"), re.M)
        used = set(re.findall(r"CR_\w+", "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("src/**/*.c"))))
        self.assertEqual(len(set(names)), len(constants))
        self.assertEqual(set(constants) - used, set())


class Title(CommandTest):
    def test_it_heads_every_form_and_stays_text(self) -> None:
        title = "Voles <b> & 'mice'"
        self.output("fit", "cjs", "data.csv", "--title", title, "--output", "fit.json", "--report", "fit.html")
        self.assertRegex(self.read("fit.html"), "<h1>Voles &lt;b&gt; &amp; ")
        self.assertEqual(self.output("show", "fit.json").splitlines()[0], title)
        for words in (["show", "fit.json"], ["describe", "data.csv"], ["fit", "chapman", *COUNTS],
                      ["compare", "data.csv", "--fit", "cjs"],
                      ["study", *SCENARIO, "--fit", "cjs", "--replicates", "2"]):
            self.assertEqual(self.result(*words, "--title", "Other")["report_title"], "Other")

    def test_a_merged_study_keeps_it(self) -> None:
        self.output("study", *SCENARIO, "--fit", "cjs", "--replicates", "2", "--title", "Plan", "--output", "a.json")
        self.assertEqual(self.result("merge", "a.json")["report_title"], "Plan")


class Labels(CommandTest):
    def test_equal_rows_are_still_folded(self) -> None:
        self.assertRegex(self.output("fit", "cjs", "data.csv", "--occasion-labels", "1981:1985"), r"\(phi\) +1-4 ")


if __name__ == "__main__":
    unittest.main()

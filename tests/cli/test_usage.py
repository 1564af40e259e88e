"""Command lines: help, spellings, slips and exit statuses."""

import shlex
import unittest

from command import COUNTS, SCENARIO, CommandTest


class Help(CommandTest):
    def test_version_is_that_of_the_results(self) -> None:
        self.assertEqual(self.output("--version"), f"caprecap {self.result('methods')['version']}\n")

    def test_each_method_lists_all_its_options(self) -> None:
        for method in self.methods():
            text = self.output("fit", method, "--help")
            self.assertLessEqual(max(map(len, text.splitlines())), 100, text)
            for option in self.result("methods", method)["options"]:
                self.assertIn(f"  --{option['name']} ", text)

    def test_each_subcommand_has_an_example_that_works(self) -> None:
        self.write("voles.csv", self.read("data.csv"))
        self.output("fit", "cjs", "voles.csv", "--output", "fit.json")
        for name, first in ("first.json", "1"), ("second.json", "3"):
            self.output("study", *SCENARIO, "--fit", "cjs", "--replicates", "2", "--first-replicate", first,
                        "--output", name)
        for name in self.subcommands():
            text = self.output(name, "--help")
            self.assertEqual(text, self.output("help", name))
            self.assertLessEqual(max(map(len, text.splitlines())), 100, text)
            example = shlex.split(text.split("Example\n")[1].split("\n\n")[0].replace("\\\n", ""))
            self.output(*example[1:])


class Spelling(CommandTest):
    def test_options_go_anywhere_and_may_have_an_equals_sign(self) -> None:
        plain = self.output("fit", "cjs", "data.csv", "--phi", "~time", "--intervals", "1,2,1,1", "--json")
        self.assertEqual(plain, self.output("--json", "--intervals=1,2,1,1", "fit", "--phi=~time", "cjs", "data.csv"))

    def test_a_dash_is_standard_input(self) -> None:
        piped = self.result("fit", "cjs", "-", stdin=self.read("data.csv"))
        self.assertEqual(piped, self.result("fit", "cjs", "data.csv") | {"source": "standard input"})

    def test_two_dashes_end_the_options(self) -> None:
        self.write("--json", self.read("data.csv"))
        self.assertIn("--json", self.output("describe", "--", "--json"))

    def test_counts_stand_in_for_a_file(self) -> None:
        self.assertAlmostEqual(self.result("fit", "petersen", *COUNTS)["estimates"][0]["estimate"], 120 * 150 / 31)


class Refusals(CommandTest):
    def test_wrong_usage_exits_with_2(self) -> None:
        for line, message in [
            ("", "no command"),
            ("fti cjs data.csv", "did you mean 'fit'?"),
            ("simluate", "did you mean 'simulate'?"),
            ("cjs data.csv", "'caprecap fit cjs'"),
            ("data.csv", "try: caprecap describe data.csv"),
            ("--verison", "did you mean --version?"),
            ("fit", "needs a method"),
            ("fit data.csv", "method comes before the file"),
            ("fit data.csv cjs", "method comes before the file"),
            ("fit cjs", "file"),
            ("fit jolly-sebre missing.csv", "did you mean 'jolly-seber'?"),
            ("fit jolly-sebre --help", "did you mean 'jolly-seber'?"),
            ("fit study --help", "no method"),
            ("fit cjs data.csv --jsno", "did you mean --json?"),
            ("fit cjs data.csv --cvs estimates", "did you mean --csv?"),
            ("fit cjs data.csv --out x.txt", "did you mean --output?"),
            ("fit cjs data.csv --levle 0.9", "did you mean --level?"),
            ("fit cjs data.csv --intervls 1", "did you mean --intervals?"),
            ("fit cjs data.csv --level", "--level has no value"),
            ("fit cjs data.csv --level --json", "--level has no value"),
            ("fit cjs data.csv --level 95", "--level cannot be '95'"),
            ("fit cjs data.csv -o x", "two dashes"),
            ("fit cjs data.csv --phi ~time + sex", "quote a value"),
            ("fit cjs data.csv --json=yes", "takes no value"),
            ("fit cjs data.csv --json --csv tests", "cannot go together"),
            ("fit cjs data.csv --csv tests --csv info", "given twice"),
            ("fit cjs data.csv --csv estimate", "did you mean 'estimates'?"),
            ("fit cjs data.csv --output x.csv", "--csv estimates"),
            ("fit cjs data.csv --truth x.csv", "belongs to 'simulate'"),
            ("fit cjs data.csv --report x --plot x", "two outputs"),
            ("fit petersen --occasions 1,2", "none is named"),
            ("describe", "needs a file"),
            ("describe data.csv --level 0.9", "--level"),
            ("show fit.json --level 0.9", "no option --level"),
        ]:
            with self.subTest(line):
                self.assert_refused(line.split(), 2, message)

    def test_refused_data_exit_with_1(self) -> None:
        self.write("empty.csv", "")
        self.write("later.json", '{"format_version": 2}')
        for line, message in [
            ("fit cjs missing.csv", "missing.csv"),
            ("fit cjs empty.csv", "empty.csv"),
            ("fit cjs -", "standard input"),
            ("fit petersen data.csv", "2 occasions"),
            ("study missing.csv --fit cjs", "missing.csv"),
            ("show .", "'.'"),
            ("show data.csv", "data.csv: line 1"),
            ("show later.json", "later release"),
        ]:
            with self.subTest(line):
                self.assert_refused(line.split(), 1, message)

    def test_a_message_has_no_control_characters(self) -> None:
        self.assert_refused(["\x1b[2Jnothing"], 2, "'?[2Jnothing'")


if __name__ == "__main__":
    unittest.main()

"""Outputs that lead somewhere unusual, and advice that is pasted into a shell."""

import os
import re
import shlex
import subprocess
import unittest

from command import PROGRAM, SCENARIO, CommandTest, parse_strictly

ENDLESS = ["study", *SCENARIO, "--fit", "cjs", "--replicates", "100000000"]


@unittest.skipUnless(os.name == "posix", "these need a POSIX shell")
class InShell(CommandTest):
    def shell(self, line: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(["bash", "-c", f'caprecap() {{ {shlex.quote(PROGRAM)} "$@"; }}; {line}'], cwd=self.folder,
                              capture_output=True, encoding="utf-8", timeout=120, check=False)


class Destinations(InShell):
    def test_an_open_stream_is_added_to(self) -> None:
        text = self.output("fit", "cjs", "data.csv")
        (self.folder / "link").symlink_to("/dev/stdout")
        for words in "/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/5 5>>", "link >>":
            self.write("all.txt", "before\n")
            self.shell(f"caprecap fit cjs data.csv --output {words} all.txt")
            self.assertEqual(self.read("all.txt"), "before\n" + text, words)
        self.shell("{ echo before; caprecap fit cjs data.csv --output /dev/stdout; echo after; } > all.txt")
        self.assertEqual(self.read("all.txt"), f"before\n{text}after\n")
        both = self.output("fit", "cjs", "data.csv", "--report", "/dev/stdout")
        self.assertRegex(both, r"(?s)\ASurvival.*</html>\n\Z")

    def test_a_read_only_file_is_kept(self) -> None:
        self.write("kept.txt", "before")
        (self.folder / "kept.txt").chmod(0o444)
        self.assert_refused([*ENDLESS, "--output", "kept.txt"], 1, "permission is denied")
        self.assertEqual(self.read("kept.txt"), "before")

    def test_links_are_followed_to_a_file_that_is_not_there_yet(self) -> None:
        (self.folder / "sub").mkdir()
        (self.folder / "first").symlink_to("sub/second")
        (self.folder / "sub/second").symlink_to("new.txt")
        (self.folder / "loop").symlink_to("loop")
        self.output("describe", "data.csv", "--output", "first")
        self.assertEqual(self.read("sub/new.txt"), self.output("describe", "data.csv"))
        self.assertTrue((self.folder / "first").is_symlink())
        self.assert_refused([*ENDLESS, "--output", "loop"], 1, "circle")

    def test_one_file_under_two_names_is_refused(self) -> None:
        (self.folder / "link").symlink_to("x.out")
        for other in "./x.out", "link", str(self.folder / "x.out"):
            self.assert_refused([*ENDLESS, "--output", "x.out", "--report", other], 2, "two outputs")
        self.assertEqual(self.shell("caprecap describe data.csv --report x.html > x.html").returncode, 2)
        self.assertEqual(self.shell("caprecap describe data.csv --output /dev/stdout >> data.csv").returncode, 2)
        self.output("describe", "data.csv", "--output", "/dev/null", "--report", "/dev/null")

    def test_slips_are_noticed_before_the_work(self) -> None:
        self.assert_refused([*ENDLESS, "--output", "nodir/x.json"], 1, "no such file or folder")
        self.assert_refused([*ENDLESS, "--plot", "data.csv/x.svg"], 1, "not a folder")
        self.assert_refused([*ENDLESS, "--report", "."], 1, "it is a folder")
        self.assert_refused([*ENDLESS, "--csv", "sumary"], 2, "did you mean 'summary'")

    def test_a_reader_that_ends_early_costs_no_file(self) -> None:
        words = shlex.join(["study", *SCENARIO, "--fit", "cjs", "--replicates", "500", "--csv", "replicates"])
        run = self.shell(f"caprecap {words} --report r.html | head -1; echo ${{PIPESTATUS[0]}}")
        self.assertEqual(run.stdout.split()[-1], "141")
        self.assertTrue(self.read("r.html").endswith("</html>\n"))


class Advice(InShell):
    def test_the_commands_of_a_description_run(self) -> None:
        for name in "#1.inp", "-a.inp", "it's {a,b} *.inp", "~":
            self.write(name, "111 9 4;\n101 7 3;\n110 8 9;\n")
            methods = parse_strictly(self.output("describe", "--json", "--groups", "#1,$M", "--", name))["methods"]
            run = self.shell(next(row["command"] for row in methods if row["method"] == "cjs") + " --json")
            self.assertEqual({row["group"] for row in parse_strictly(run.stdout)["estimates"]}, {"#1", "$M"})

    def test_the_options_of_a_conversion_read_it_back(self) -> None:
        self.write("odd.csv", "ch,g,m(g)\n101,--x,1\n011,{a}*,2\n")
        options = self.result("convert", "odd.csv", "--group-by", "g", "--to", "inp", "--output", "/dev/stdout")
        self.write("odd.inp", options["text"])
        back = parse_strictly(self.shell(f"caprecap convert odd.inp {options['options']} --to animals --json").stdout)
        self.assertEqual([(row["group"], row["m(g)"]) for row in back["animals"]], [("--x", 1), ("{a}*", 2)])

    def test_the_remedy_of_a_refusal_works(self) -> None:
        column = "$(touch x) `touch x` it's"
        self.write("odd.csv", f"ch,{column}\n101,a\n011,\n")
        words = ["describe", "odd.csv", "--group-by", column]
        remedy = re.findall(r"--where .*", self.run_command(*words).stderr)[0]
        self.assertEqual(self.shell(f"caprecap {shlex.join(words)} {remedy}").returncode, 0)
        self.assertFalse((self.folder / "x").exists())


if __name__ == "__main__":
    unittest.main()

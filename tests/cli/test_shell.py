"""Bash completion and the man page, which must keep up with the command."""

import re
import subprocess
import unittest

from command import PROGRAM, ROOT, CommandTest

COMPLETE = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _caprecap; echo "${COMPREPLY[@]}"'


def completions(*words: str) -> list[str]:
    run = subprocess.run(["bash", "-c", COMPLETE, str(ROOT / "src/cli/caprecap.bash"), PROGRAM, *words],
                         capture_output=True, text=True, check=True)
    return (run.stdout + run.stderr).split()


class Completion(CommandTest):
    def test_subcommands_and_methods(self) -> None:
        self.assertEqual(completions(""), [*self.subcommands(), "--help", "--version"])
        self.assertEqual(completions("fit", ""), self.methods())
        self.assertEqual(completions("compare", "data.csv", "--family", "pop"), ["popan"])

    def test_options_of_the_method_the_data_and_the_output(self) -> None:
        self.assertLessEqual({"--phi", "--intervals", "--json"}, set(completions("fit", "cjs", "data.csv", "--")))
        self.assertEqual(completions("simulate", "--tr"), ["--truth"])

    def test_choices(self) -> None:
        self.assertEqual(completions("fit", "cjs", "--ci", "pr"), ["profile"])
        self.assertEqual(completions("fit", "cjs", "--ci", "=", "pr"), ["profile"])

    def test_files_are_left_to_the_shell(self) -> None:
        self.assertEqual(completions("fit", "cjs", ""), [])
        self.assertEqual(completions("describe", "--output", ""), [])


class Manuals(CommandTest):
    def test_each_subcommand_and_output_option_is_in_both(self) -> None:
        options = re.findall(r"^  (--\w+)", self.output("simulate", "--help").split("\nOutput\n")[1], re.MULTILINE)
        man = (ROOT / "src/cli/caprecap.1").read_text(encoding="utf-8").replace("\\-", "-")
        page = (ROOT / "doc/command.md").read_text(encoding="utf-8")
        for word in self.subcommands() + options:
            self.assertRegex(man, rf"\.TP\n\.B\w? (.* )?{word}\b")
            self.assertRegex(page, rf"\| `{word}\b")


if __name__ == "__main__":
    unittest.main()

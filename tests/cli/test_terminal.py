"""The progress bar and Ctrl-C, on a pseudo-terminal."""

import os
import pty
import select
import signal
import subprocess
import time
import unittest

from command import PROGRAM, SCENARIO, CommandTest, parse_strictly

ENDLESS_STUDY = ["study", *SCENARIO, "--fit", "cjs", "--replicates", "10000000", "--threads", "1", "--json"]


def read_until(terminal: int, words: bytes | None) -> bytes:
    """Reads up to these words, or else until the other side closes."""
    seen = b""
    while (words is None or words not in seen) and select.select([terminal], [], [], 60)[0]:
        try:
            more = os.read(terminal, 4096)
        except OSError:
            break
        if not more:
            break
        seen += more
    return seen


class Terminal(CommandTest):
    def start(self, words: list[str], stderr: int) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen([PROGRAM, *words], cwd=self.folder, stdout=subprocess.PIPE, stderr=stderr,
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.kill)
        return process

    def on_terminal(self, words: list[str], interrupt: bool) -> tuple[int, bytes, bytes]:
        """The exit status, standard output, and what the terminal got."""
        terminal, other_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        process = self.start(words, other_end)
        os.close(other_end)
        seen = b""
        if interrupt:
            seen = read_until(terminal, b"Ctrl-C stops")
            process.send_signal(signal.SIGINT)
        output = process.communicate(timeout=60)[0]
        return process.returncode, output, seen + read_until(terminal, None)

    def test_an_interrupted_study_gives_what_was_done(self) -> None:
        status, output, seen = self.on_terminal(ENDLESS_STUDY, interrupt=True)
        result = parse_strictly(output.decode())
        self.assertEqual(status, -signal.SIGINT)
        self.assertRegex(seen, rb"\r\[[# ]+\] +\d+%.*\r +\r\Z")
        self.assertFalse(result["complete"])
        self.assertGreater(result["summary"][0]["used"], 0)

    def test_an_interrupted_fit_says_so_and_writes_nothing(self) -> None:
        words = ["fit", "popan", "data.csv", "--p", "~time", "--ci", "bootstrap", "--resamples", "100000",
                 "--threads", "1", "--output", "fit.json"]
        status, _, seen = self.on_terminal(words, interrupt=True)
        self.assertEqual(status, -signal.SIGINT)
        self.assertIn(b" \rcaprecap: cancelled", seen)
        self.assertEqual(os.listdir(self.folder), ["data.csv"])

    def test_a_short_run_shows_no_bar(self) -> None:
        start = time.monotonic()
        status, _, seen = self.on_terminal(["study", *SCENARIO, "--fit", "cjs", "--replicates", "2"], interrupt=False)
        if time.monotonic() - start > 0.5:
            self.skipTest("the machine is too busy for a short run")
        self.assertEqual((status, seen), (0, b""))

    def test_a_pipe_gets_no_bar(self) -> None:
        process = self.start(ENDLESS_STUDY, subprocess.PIPE)
        time.sleep(1)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.communicate(timeout=60)[1], b"")


if __name__ == "__main__":
    unittest.main()

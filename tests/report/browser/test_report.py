"""Reports as a browser shows and prints them. They hold every kind of plot, with 3 occasions and with 60."""

import csv
import html
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from chromium import Chromium, find_chromium

PROGRAM = Path(__file__).resolve().parents[3] / "build" / "caprecap"
LABELS = ['<b>&"', '</svg><img src="x.png">', "<script>ran=1</script>",
          "Northern meadow beside the old railway embankment, mown twice a year"]
A4_LESS_MARGINS = 657  # In pixels.

GROUPED = ["--group-by", "site"]
SCENARIO = ["--size", "400", "--phi", "0.85", "--p", "0.4"]
REPORTS = {
    "few": ["fit", "jolly-seber", "3.csv", *GROUPED],
    "many": ["fit", "jolly-seber", "60.csv", *GROUPED],
    "confounded": ["fit", "cjs", "3.csv", "--phi", "~time", "--p", "~time", "--ci", "profile"],
    "effects": ["fit", "cjs", "7.csv", *GROUPED, "--phi", "~group+mass"],
    "levels": ["fit", "cjs", "7.csv", "--phi", "~site+age", "--age-bins", "0,1"],
    "posterior": ["fit", "bayes-closed", "3.csv", "--sampler", "gibbs"],
    "comparison": ["compare", "7.csv", *GROUPED, "--fit", "popan", "--fit", "popan --phi ~group*time"],
    "study": ["study", *SCENARIO, "--occasion-count", "7", "--fit", "popan", "--fit", "batch", "--replicates", "20"],
}

# The lettering of plots that is cut off by the picture's edge, or that runs into other lettering.
SPOILT_LETTERING = """[...document.querySelectorAll('svg')].flatMap(svg => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].map(t => ({words: t.textContent, at: t.getBoundingClientRect()}));
    const inside = a => a.left >= frame.left && a.right <= frame.right &&
                        a.top >= frame.top && a.bottom <= frame.bottom;
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                           Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return texts.filter(a => !inside(a.at) || texts.some(b => a !== b && meet(a.at, b.at))).map(a => a.words);
})"""
TOO_WIDE = """[...document.querySelectorAll('main *:not(svg *)')]
    .filter(e => e.getBoundingClientRect().right > document.documentElement.clientWidth + 1).map(e => e.tagName)"""


class ReportTest(unittest.TestCase):
    folder: Path
    browser: Chromium

    @classmethod
    def caprecap(cls, *words: str) -> str:
        return subprocess.run([PROGRAM, *words], cwd=cls.folder, stdout=subprocess.PIPE, text=True, check=True).stdout

    @classmethod
    def write_data(cls, occasions: int) -> None:
        rows = csv.DictReader(cls.caprecap("simulate", *SCENARIO, "--occasion-count", str(occasions)).splitlines())
        histories = [row["ch"] for row in rows for _ in range(int(row.get("freq", 1)))]
        with (cls.folder / f"{occasions}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([("ch", "site", "mass"), *((history, LABELS[i % len(LABELS)], 20 + i % 11)
                                                                  for i, history in enumerate(histories))])

    @classmethod
    def setUpClass(cls) -> None:
        program = find_chromium()
        assert program is not None, "Chromium is not on the PATH, and CAPRECAP_CHROMIUM does not name it"
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        for occasions in 3, 7, 60:
            cls.write_data(occasions)
        for name, words in REPORTS.items():
            cls.caprecap(*words, "--report", f"{name}.html")
        cls.browser = Chromium(program, cls.folder)
        cls.addClassCleanup(cls.browser.close)

    def open(self, name: str, medium: str = "screen", width: int = 1000) -> list[str]:
        """Returns the names of the files that the browser asked for."""
        self.browser.lay_out(medium, width)
        return [url.removeprefix(self.folder.as_uri() + "/") for url in self.browser.open(self.folder / f"{name}.html")]

    def texts(self, selector: str) -> list[str]:
        return list(self.browser.evaluate(f"[...document.querySelectorAll('{selector}')].map(e => e.textContent)"))

    def test_labels_stay_text_and_nothing_is_fetched(self) -> None:
        for name, words in REPORTS.items():
            with self.subTest(name):
                self.assertEqual(self.open(name), [f"{name}.html"])
                self.assertEqual(self.texts("b, img, script, [href], [src]"), [])
                self.assertEqual(self.browser.evaluate("typeof ran"), "undefined")
                for selector in ("td", "svg text") if "--group-by" in words else ():
                    self.assertLessEqual(set(LABELS), set(self.texts(selector)))

    def test_labels_that_were_not_escaped_would_be_noticed(self) -> None:
        (self.folder / "raw.html").write_text(html.unescape((self.folder / "few.html").read_text("utf-8")), "utf-8")
        self.assertIn("x.png", self.open("raw"))
        self.assertEqual(self.browser.evaluate("typeof ran"), "number")

    def test_no_lettering_is_cut_off_or_covered(self) -> None:
        titles = ""
        for name in REPORTS:
            with self.subTest(name):
                self.open(name)
                titles += "\n".join(self.texts("svg > title"))
                self.assertEqual(self.browser.evaluate(SPOILT_LETTERING), [])
        for kind in "Estimates", "Captures", "Profile", "Posterior", "side by side", "Effect", "Observed", "the truth":
            self.assertIn(kind, titles)

    def test_lettering_and_tables_that_were_too_large_would_be_noticed(self) -> None:
        self.open("few", "print", A4_LESS_MARGINS)
        self.browser.evaluate("document.querySelectorAll('text, td').forEach(e => e.style.fontSize = '40px')")
        self.assertIn("Occasion", self.browser.evaluate(SPOILT_LETTERING))
        self.assertIn("TABLE", self.browser.evaluate(TOO_WIDE))

    def test_everything_fits_the_width_of_a_sheet(self) -> None:
        for name in REPORTS:
            with self.subTest(name):
                self.open(name, "print", A4_LESS_MARGINS)
                self.assertEqual(self.browser.evaluate(TOO_WIDE), [])

    def test_a_short_report_prints_on_few_sheets(self) -> None:
        self.open("confounded", "print")
        self.assertIn(len(re.findall(rb"/Type /Page\b", self.browser.print())), range(2, 6))


if __name__ == "__main__":
    unittest.main()

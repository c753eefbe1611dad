"""Figures and tables for print, from estimates whose errors are known."""

import csv
import itertools
import json
import re
import shutil
import unittest
from xml.etree import ElementTree

from processes import MANINJAU, ProgramTest, needs

SVG = "{http://www.w3.org/2000/svg}"
DISTANCES = (20, 41, 55, 70)
RESISTANCES = (2, 7, 30)
CASES = list(itertools.product(DISTANCES, RESISTANCES))


def error_of(method, distance, resistance):
    """In % of the line. The method `shy` refuses the hard third of the cases."""
    if method == "steady":
        return resistance / 10 + distance / 100
    return None if resistance == 30 else 0.25


class PrintingTest(ProgramTest):
    def setUp(self):
        super().setUp()
        for method in ("steady", "shy"):
            errors = [error_of(method, *case) for case in CASES]
            (self.folder / f"{method}.csv").write_text("case,estimate_km\n" + "".join(
                f"{k},{'' if error is None else CASES[k][0] - 0.92 * error}\n"
                for k, error in enumerate(errors)))
        self.study("out", locators=["steady.csv", "shy.csv"], sweep={
            "fault.distance": [f"{distance} km" for distance in DISTANCES],
            "fault.resistance": [f"{resistance} ohm" for resistance in RESISTANCES]})

    def study(self, folder, **keys):
        (self.folder / "study.yaml").write_text(json.dumps(
            {"scenario": str(MANINJAU), "set": {"local.window": ["9.8 ms", "11 ms"]},
             "waveforms": False} | keys))
        self.run_program("study", "study.yaml", "-o", folder)


class TableTest(PrintingTest):
    def table(self, name, *flags):
        self.run_program("table", "out", "-o", name, *flags)
        return (self.folder / name).read_text()

    def test_the_share_located_stands_beside_the_errors(self):
        rows = list(csv.DictReader(self.table("errors.csv").splitlines()))
        self.assertEqual([row["method"] for row in rows], ["steady", "shy"])
        for row, expected in zip(rows, ([12, 100, 1.3 + 0.465, 3.7], [12, 200 / 3, 0.25, 0.25])):
            for name, value in zip(("faults", "located_percent", "mean_percent", "worst_percent"),
                                   expected):
                self.assertAlmostEqual(float(row[name]), value)

    def test_the_largest_error_with_a_sign_is_the_largest_in_magnitude(self):
        steady = next(csv.DictReader(self.table("errors.csv", "--of", "error_km").splitlines()))
        self.assertAlmostEqual(float(steady["mean_km"]), -0.92 * 1.765)
        self.assertAlmostEqual(float(steady["worst_km"]), 0.92 * 3.7)

    def test_a_bin_has_its_bounds_as_numbers(self):
        self.study("drawn", locators=["steady.csv"], samples=12, sampling="latin-hypercube",
                   sweep={"fault.distance": {"uniform": ["10 km", "70 km"]}})
        self.run_program("table", "drawn", "--by", "fault.distance", "--bins", "3", "-o", "t.csv")
        rows = csv.DictReader((self.folder / "t.csv").read_text().splitlines())
        self.assertEqual([(row["fault.distance.from"], row["fault.distance.to"], row["faults"])
                          for row in rows],
                         [("10", "30", "4"), ("30", "50", "4"), ("50", "70", "4")])

    def test_latex_and_markdown_hold_the_same_cells(self):
        flags = ("--by", "fault.resistance", "--methods", "shy=A_b & 5% | c", "--where",
                 "fault.distance={from: 40 km, to: 60 km}", "--of", "absolute_error_km")
        latex, markdown = self.table("errors.tex", *flags), self.table("errors.md", *flags)
        self.assertRegex(latex, r"(?m)^7 & A\\_b \\& 5\\% \$\|\$ c & 2 & 100.0 & 0.23 & ")
        self.assertRegex(markdown, r"(?m)^\| 7 \| A\\_b \\?& 5% \\\| c \| 2 \| 100.0 \| 0.23 \| ")
        self.assertRegex(latex, r"(?m)^30 & .* & 2 & 0.0 & -")
        self.assertIn("Fault resistance", markdown)

    def test_a_refusal_names_its_cause_and_writes_nothing(self):
        before = self.files()
        for flags, cause in ((["--by", "fault.distanse"], "fault.distance"),
                             (["--methods", "takagi"], "steady"), (["--split", "tests"], "test"),
                             (["-o", "errors.xlsx"], ".tex"), (["--of", "reason"], "reason"),
                             (["-o", "out/results.csv"], "own files"),
                             (["--kind", "sensitivity"], "no indices")):
            self.assertIn(cause, self.run_program("table", "out", *flags, status=2).stderr)
        self.assertEqual(self.files(), before)


@unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
class FigureTest(PrintingTest):
    def draw(self, *arguments):
        """Returns the figure's texts."""
        self.run_program("plot", *arguments, "-o", "figure.svg")
        self.tree = ElementTree.parse(self.folder / "figure.svg")
        return ["".join(text.itertext()).strip() for text in self.tree.iter(SVG + "text")]

    def curves(self):
        """The longest path of each curve: its dashes, and its points."""
        groups = [group for group in self.tree.iter(SVG + "g")
                  if group.get("id", "").startswith("gnuplot_plot_")]
        paths = [max(group.iter(SVG + "path"), key=lambda path: len(path.get("d")))
                 for group in groups if group.find(f".//{SVG}path") is not None]
        return [(path.get("stroke-dasharray"), [(float(x), float(y)) for x, y in re.findall(
            r"([\d.]+),([\d.]+)", path.get("d"))]) for path in paths]

    def test_curves_have_the_known_errors_and_differ_in_black_and_white(self):
        texts = self.draw("out", "--by", "fault.distance", "--scale", "linear")
        self.assertLess({"Fault distance (km)", "steady", "shy", "Located (%)"}, set(texts))
        self.assertIn("Mean error (% of the line)", " ".join(texts))
        (solid, steady), (dashed, shy) = self.curves()[:2]
        self.assertNotEqual(solid, dashed)
        scales = [(shy[-1][1] - y) / (1.3 + distance / 100 - 0.25)
                  for (_, y), distance in zip(steady[-4:], DISTANCES)]
        self.assertAlmostEqual(min(scales) / max(scales), 1, places=2)

    def test_refusals_keep_a_distribution_below_the_top(self):
        self.assertIn("Cumulative share of faults (%)", self.draw("out", "--kind", "cdf"))
        heights = [max(y for _, y in points) - points[-1][1] for _, points in self.curves()[:2]]
        self.assertAlmostEqual(heights[1] / heights[0], 2 / 3, places=2)

    def test_guesses_are_marked(self):
        self.study("forced", locators=[{"method": "tw-single", "force": True}],
                   sweep={"local.rate": ["5 kHz", "1 MHz"]}, set={})
        self.assertIn("tw-single (50 % guessed)", self.draw("forced", "--kind", "cdf"))
        self.assertIn("Unforced (%)", self.draw("forced", "--by", "local.rate"))

    def test_a_heat_map_has_each_cells_error(self):
        texts = self.draw("out", "--by", "fault.distance,fault.resistance", "--methods", "steady")
        self.assertLess({f"{error_of('steady', *case):.2g}" for case in CASES[:3]} | {
            "Fault distance (km)", "Fault resistance (Ω)"}, set(texts))

    def test_no_axis_has_the_name_of_a_key(self):
        self.study("indices", locators=["wavelet"], samples=16, sensitivity={"method": "sobol"},
                   sweep={"fault.distance": {"uniform": ["9 km", "80 km"]},
                          "fault.inception_angle": {"uniform": ["20 deg", "90 deg"]}},
                   set={"local.window": {"before": "0.3 ms", "after": "1.5 ms"}})
        self.run_program("simulate", MANINJAU, "-o", "fault.h5")
        for arguments, words in (
                (["out", "--kind", "box", "--by", "fault.resistance"], "Fault resistance (Ω)"),
                (["indices", "--kind", "sensitivity"], "Inception angle"),
                (["indices", "--by", "fault.inception_angle"], "Inception angle (°)"),
                (["fault.h5", "--kind", "wavelet", "--level", "2"], "Detail 2"),
                (["fault.h5", "--kind", "lattice", "--line", MANINJAU], "(km)")):
            texts = " ".join(self.draw(*arguments))
            self.assertIn(words, texts)
            self.assertNotRegex(texts, r"[a-z][._][a-z]")

    def test_a_refusal_names_its_cause_and_leaves_the_earlier_figure(self):
        self.draw("out")
        self.run_program("simulate", MANINJAU, "-o", "healthy.h5", "--set", "fault.kind=none")
        before = self.files()
        for arguments, status, cause in (
                (["out", "--kind", "heat", "--by", "fault.distance"], 2, "two keys"),
                (["out", "--kind", "cdf", "--statistic", "median"], 2, "statistic"),
                (["out", "--where", "fault.distance=33km"], 2, "33"),
                (["out", "--kind", "lattice"], 2, "cdf"),
                (["healthy.h5", "--kind", "lattice"], 2, "--line"),
                (["healthy.h5", "--kind", "lattice", "--line", MANINJAU], 1, "no_fault")):
            done = self.run_program("plot", *arguments, "-o", "figure.svg", status=status)
            self.assertIn(cause, done.stderr)
        self.assertEqual(self.files(), before)

    @needs("bewley")
    def test_python_draws_the_same(self):
        import bewley
        self.draw("out", "--by", "fault.resistance", "--methods", "shy=Mine", "--where",
                  "fault.distance=[20 km, 70 km]")
        bewley.load(self.folder / "out").plot(
            self.folder / "same.svg", by="fault.resistance", methods={"shy": "Mine"},
            where={"fault.distance": ["20 km", "70 km"]})
        self.assertEqual((self.folder / "same.svg").read_text(),
                         (self.folder / "figure.svg").read_text())
        records = bewley.simulate(MANINJAU)
        for name, line in (("same.svg", bewley.Line(MANINJAU)), ("figure.svg", MANINJAU)):
            bewley.plot(records, self.folder / name, kind="lattice", line=line)
        self.assertEqual((self.folder / "same.svg").read_text(),
                         (self.folder / "figure.svg").read_text())


if __name__ == "__main__":
    unittest.main()

"""Runs every family of scenarios/hard on every network, and counts the right and wrong answers."""

import csv
import statistics
import subprocess
from pathlib import Path
from typing import Iterable

from timing import SCENARIOS, Bench, report

HARD = SCENARIOS / "hard"
NETWORKS = ("meshed", "long", "short", "weak")
PROBABILITIES = (0, 0.5, 0.8, 0.95, 0.99, 1)
Row = dict[str, str]


def verdict(row: Row) -> str:
    """As `right` and `wrong` in statistics.csv."""
    if row["status"] == "located":
        is_covered = row["true_km"] and abs(float(row["error_km"])) <= float(row["uncertainty_km"])
        return "right" if is_covered else "wrong"
    if row["status"] in ("external", "no_fault"):
        return "wrong" if row["true_km"] else "right"
    return "open"


def share(rows: list[Row], wanted: str) -> float:
    return 100 * sum(verdict(row) == wanted for row in rows) / len(rows)


def half_width(rows: list[Row]) -> str:
    widths = [float(row["uncertainty_km"]) for row in rows if row["status"] == "located"]
    return f"{statistics.median(widths):.2f}" if widths else "-"


def table(rows: list[Row]) -> str:
    """Each cell has the right and the wrong answers in %, and the median half-width in km."""
    columns = [(ends, record) for ends in ("one", "two") for record in ("relay", "waves")]

    def line(name: str, cells: Iterable[str]) -> str:
        return f"{name:16}" + "".join(f"{cell:>21}" for cell in cells)

    def cell(group: list[Row]) -> str:
        return f"{share(group, 'right'):.0f} {share(group, 'wrong'):5.1f} {half_width(group):>6}"

    lines = [line("right, wrong, km", (f"{ends}, {record}" for ends, record in columns))]
    for family in [*dict.fromkeys(row["family"] for row in rows), "all"]:
        own = [row for row in rows if family in (row["family"], "all")]
        lines.append(line(family, (cell([row for row in own if (row["ends"], row["record"]) == key])
                                   for key in columns)))
    return "\n    ".join(lines)


def run(program: Path, network: str, family: Path, folder: Path, *changes: str) -> list[Row]:
    sets = [f"--set={change}" for change in (f"scenario={HARD}/networks/{network}.yaml", *changes)]
    subprocess.run([program, "study", family, "-o", folder, "--overwrite", *sets], check=True,
                   capture_output=True)
    with (folder / "results.csv").open(newline="") as file:
        return [{**row, "family": family.stem} for row in csv.DictReader(file)]


def judge(network: str, rows: list[Row]) -> None:
    report(f"Hard families on the network {network}", table(rows))
    for ends, least_right, most_in_family in (("one", 78, 5), ("two", 97, 100)):
        own = [row for row in rows if row["ends"] == ends]
        right, wrong = share(own, "right"), share(own, "wrong")
        worst = max(share([row for row in own if row["family"] == family], "wrong")
                    for family in {row["family"] for row in own})
        report(f"    From {'one end' if ends == 'one' else 'two ends'}",
               f"    {right:.1f} % right, {wrong:.2f} % wrong, {worst:.0f} % in the worst family",
               f"{least_right} % right and 1 % wrong",
               right >= least_right and wrong <= 1 and worst <= most_in_family)


def families(bench: Bench) -> None:
    for network in NETWORKS:
        judge(network, [row for family in sorted(HARD.glob("*.yaml"))
                        for row in run(bench.program, network, family, bench.folder / "hard")])


def holds_truth(row: Row) -> bool:
    """Whether the interval of the most probable place holds the fault."""
    best = float(row["estimate_km"] or row["candidates_km"].split()[0])
    error = abs(best - float(row["true_km"] or "inf"))
    return error <= float(row["uncertainty_km"])


def calibration(rows: list[Row]) -> str:
    lines = []
    for low, high in zip(PROBABILITIES, PROBABILITIES[1:]):
        own = [row for row in rows if low < float(row.get("probability") or 0) <= high]
        if own:
            stated = statistics.mean(float(row["probability"]) for row in own)
            lines.append(f"{low:.2f} to {high:.2f}: {len(own):4} places, {100 * stated:5.1f} % "
                         f"stated, {100 * statistics.mean(map(holds_truth, own)):5.1f} % right")
    return "\n    ".join(lines)


def probabilities(bench: Bench) -> None:
    changes = ("record=waves", "ends=one", "locators=[tw-single]")
    for network in NETWORKS:
        rows = [row for family in sorted(HARD.glob("*.yaml"))
                for row in run(bench.program, network, family, bench.folder / "hard", *changes)]
        report(f"The probabilities of tw-single on the network {network}", calibration(rows))

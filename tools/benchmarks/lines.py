"""Locates 1,000 faults on each line of scenarios/lines, with exact and with wrong line data."""

import csv
import subprocess

from hard import Row, share
from timing import SCENARIOS, Bench, report

# The study, the error that 95 % must keep in km, and the distance of the tee or capacitor in km.
STUDIES = (("compensated", 0.005 * 320, 140), ("tee", 0.005 * 132, 74), ("tee_waves", 0.15, 74),
           ("double_circuit", 0.01 * 85, None))
NEAR_TEE = 2  # km


def names_right_line(row: Row, joint: float | None) -> bool:
    """The error is measured along the lines. So on a wrong branch or circuit, it is not the
    difference of the two distances."""
    if row["status"] != "located":
        return False
    found, truth = float(row["estimate_km"]), float(row["true_km"])
    is_same_side = joint is None or (found < joint) == (truth < joint)
    return is_same_side and abs(found - truth - float(row["error_km"])) < 1e-3


def judge(what: str, rows: list[Row], limit: float, joint: float | None, has_target: bool) -> None:
    within = 100 * sum(abs(float(row["error_km"] or "inf")) <= limit for row in rows) / len(rows)
    clear = [row for row in rows if not what.startswith("tee") or joint is None
             or abs(float(row["true_km"]) - joint) > NEAR_TEE]
    named = 100 * sum(names_right_line(row, joint) for row in clear) / len(clear)
    wrong = share(rows, "wrong")
    report(what, f"{len(rows)} faults: {within:.1f} % within {limit:g} km, {named:.1f} % on the "
           f"right side, branch or circuit, {wrong:.1f} % wrong, {share(rows, 'open'):.1f} % open",
           "95 %, 99 % and 1 %" if has_target else "", within >= 95 and named >= 99 and wrong <= 1)


def networks(bench: Bench) -> None:
    for name, limit, joint in STUDIES:
        subprocess.run([bench.program, "study", SCENARIOS / f"lines/{name}.yaml", "--overwrite",
                        "-o", bench.folder / "lines"], check=True, capture_output=True)
        with (bench.folder / "lines/results.csv").open(newline="") as file:
            rows = list(csv.DictReader(file))
        for data in ("exact", "wrong"):
            judge(f"{name}, with {data} data", [row for row in rows if row["data"] == data], limit,
                  joint, data == "exact")

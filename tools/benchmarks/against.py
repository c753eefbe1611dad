"""Builds another commit, and compares its results on the shipped studies."""

import csv
import math
import subprocess
import sys
from pathlib import Path

from timing import SCENARIOS, Bench, report

ROOT = SCENARIOS.parent


def build(revision: str) -> Path:
    """Returns that commit's program. It is kept under build/against/ for the next time."""
    found = subprocess.run(["git", "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}"],
                           cwd=ROOT, capture_output=True, text=True, check=False)
    if found.returncode != 0:
        sys.exit(f"--against: git knows no commit {revision}")
    commit = found.stdout.strip()
    source = ROOT / "build" / "against" / commit
    program = source / "build" / "bewley"
    if program.exists():
        return program
    print(f"Building {revision} in {source}", flush=True)
    source.mkdir(parents=True, exist_ok=True)
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "-x"], cwd=source, input=archive.stdout, check=True)
    for step in (["cmake", "-S", ".", "-B", "build", "-G", "Ninja", "-DBEWLEY_BUILD_TESTS=OFF"],
                 ["cmake", "--build", "build", "--target", "bewley"]):
        done = subprocess.run(step, cwd=source, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            sys.exit(f"{revision} does not build:\n{done.stdout}{done.stderr}")
    return program


def shipped_studies() -> list[Path]:
    return [path for path in sorted(SCENARIOS.rglob("*.yaml"))
            if any(line.startswith("scenario:") for line in path.read_text().splitlines())]


def difference(column: str, first: str, second: str) -> float:
    """In the column's unit, or in microseconds for a time. Different words differ without limit."""
    if first == second:
        return 0
    try:
        pairs = list(zip(map(float, first.split()), map(float, second.split()), strict=True))
    except ValueError:
        return math.inf
    gaps = [math.remainder(a - b, 360) if column.endswith("_deg") else a - b for a, b in pairs]
    return max(abs(gap) for gap in gaps) * (1e6 if column.endswith("_s") else 1)


def results(bench: Bench) -> None:
    if bench.other is None:
        report("The shipped studies' results", "skipped: it needs --against")
        return
    for study in shipped_studies():
        if subprocess.run([bench.other, "check", study], capture_output=True).returncode != 0:
            report(str(study.relative_to(SCENARIOS)), "the other commit cannot read it")
            continue
        tables = []
        for program in (bench.program, bench.other):
            folder = bench.folder / "results"
            subprocess.run([program, "study", study, "-o", folder, "--overwrite"],
                           capture_output=True, check=True)
            with (folder / "results.csv").open(newline="") as file:
                tables.append(list(csv.reader(file)))
        ours, theirs = tables
        what = f"{study.relative_to(SCENARIOS)}, {len(ours) - 1:,} rows"
        if ours[0] != theirs[0] or len(ours) != len(theirs):
            report(what, "the tables differ in their columns or rows")
            continue
        largest, column = max((difference(name, a, b), name) for row, other in zip(ours, theirs)
                              for name, a, b in zip(ours[0], row, other))
        report(what, f"they differ by up to {largest:.1e}, in {column}" if largest else "equal")

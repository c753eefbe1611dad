"""The ways of stepping against each other, and the share of set-up. Nothing is stored."""

import statistics
import subprocess
from pathlib import Path

from against import shipped_studies
from timing import HERE, SCENARIOS, Bench, report


def run(bench: Bench, study: Path, path: str) -> tuple[float, float]:
    """The seconds of the study's cases on one thread, and the seconds of their set-up."""
    words = subprocess.run([bench.program.with_name("bewley_paths"), study, path],
                           capture_output=True, text=True, check=True).stdout.split()
    return float(words[0]), float(words[1])


def set_up(bench: Bench) -> None:
    for name, target in (("sweep", "under 15 %"), ("drawn", "")):
        times = [run(bench, HERE / f"{name}.yaml", "strides") for _ in range(bench.rounds)]
        share = statistics.median(100 * part / whole for whole, part in times)
        report(f"Set-up in {name}.yaml", f"{share:.1f} % of the time", target, share < 15)


def paths(bench: Bench) -> None:
    """Each way may use the ways before it, and the times include the locators."""
    for study in shipped_studies():
        if "engine: phasor" in study.read_text():
            continue
        rounds = [[run(bench, study, path)[0] for path in ("one-lane", "batches", "strides")]
                  for _ in range(bench.rounds)]
        one, batches, strides = (float(statistics.median(times)) for times in zip(*rounds))
        report(f"{study.relative_to(SCENARIOS)}",
               f"one lane {one:.2f} s; batches {one / batches:.2f} times as fast; "
               f"strides {batches / strides:.2f} times as fast again")

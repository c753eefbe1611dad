"""What a locator in Python costs a study, apart from its own work."""

import os
import sys

from timing import SCENARIOS, Bench, Command, report

SCRIPT = """
import sys
sys.path.insert(0, {module!r})
import bewley

def nothing(local, remote, line):
    return None

bewley.study({study!r}, "out", locators={locators})
"""


def idle_function(bench: Bench) -> None:
    """Both sides start Python, so that time is left out of the share that is added."""
    module = bench.program.parent / "python"
    what = "The dataset study with a Python locator that does nothing"
    if not any(module.glob("bewley/_core.*.so")):
        report(what, "skipped: the Python module is not built")
        return
    cache = (bench.program.parent / "CMakeCache.txt").read_text()
    python = cache.partition("Python3_EXECUTABLE:FILEPATH=")[2].split("\n")[0] or sys.executable

    def run(locators: str) -> Command:
        return [python, "-B", "-c", SCRIPT.format(module=str(module), locators=locators,
                                                  study=str(SCENARIOS / "dataset.yaml"))]

    for cores in sorted({1, min(2, len(os.sched_getaffinity(0)))}):
        start, plain, own = bench.compare([python, "-B", "-c", "import numpy"],
                                          run('["tw-double"]'), run('["tw-double", nothing]'),
                                          cores=cores)
        added = (own.seconds - plain.seconds) / (plain.seconds - start.seconds)
        report(f"{what}, on {'one core' if cores == 1 else 'two cores'}",
               f"{own.seconds:.2f} s against {plain.seconds:.2f} s, of which {start.seconds:.2f} s "
               f"start Python: it adds {added:.0%}; {own.megabytes:.0f} MB against "
               f"{plain.megabytes:.0f} MB", "at most 30 %", added <= 0.3)

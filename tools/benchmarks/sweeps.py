"""Studies: against ngspice, with waveforms, threads and lanes, and of more cases."""

import os
import re
import sys

from timing import HERE, NGSPICE_STEPS, SCENARIOS, Bench, Command, Cost, ngspice, report

GRID_CASES = 4096
STEPS = 4000  # Of each case in sweep.yaml and drawn.yaml, from its fault to its end.


def study(bench: Bench, name: str, *flags: str, saved: bool = False, samples: int = 0) -> Command:
    """One of this folder's, on one thread unless the flags say otherwise."""
    text = (HERE / f"{name}.yaml").read_text().replace("../../scenarios", str(SCENARIOS))
    if saved:
        text = text.replace("waveforms: false\n", "")
    if samples:
        text = re.sub(r"(?m)^samples: \d+", f"samples: {samples}", text)
    path = bench.write(f"{name}_{saved}_{samples}.yaml", text)
    jobs = [] if "--jobs" in flags else ["--jobs", "1"]
    return [bench.program, "study", path, "-o", "out", *jobs, *flags]


def require_equal(first: Cost, second: Cost, what: str) -> None:
    if not first.table or first.table != second.table:
        sys.exit(f"The sweep's results differ with {what}.")


def sweep(bench: Bench) -> None:
    baseline, grid, saved, drawn, by_angle = bench.compare(
        ngspice(), study(bench, "sweep"), study(bench, "sweep", saved=True),
        study(bench, "drawn", samples=GRID_CASES), study(bench, "by_angle"))

    def gain(cost: Cost, steps: int) -> float:
        return (baseline.seconds / NGSPICE_STEPS) / (cost.seconds / steps)

    def figure(cost: Cost, steps: int) -> str:
        return (f"{cost.seconds:.2f} s, {1e9 * cost.seconds / steps:.0f} ns a step, and ngspice "
                f"{1e6 * baseline.seconds / NGSPICE_STEPS:.1f} us: {gain(cost, steps):.0f} times")

    steps = GRID_CASES * STEPS
    report(f"A grid of {GRID_CASES:,} cases of {STEPS:,} steps, located", figure(grid, steps),
           "250", gain(grid, steps) >= 250)
    added = 100 * (saved.seconds / grid.seconds - 1)
    report("The same with its waveforms saved, uncompressed",
           f"{saved.seconds:.2f} s ({saved.written:.0f} MB): {added:.0f} % more", "at most 50 %",
           added <= 50)
    report("As many cases drawn at random", figure(drawn, steps))
    report("1,024 cases by inception angle, of 24 ms and 14,000 steps on average",
           figure(by_angle, 1024 * 14_000))


def threads(bench: Bench) -> None:
    what = "The grid on two threads; the results are equal"
    if len(os.sched_getaffinity(0)) < 2:
        report(what, "skipped: there is one core")
        return
    one, two = bench.compare(study(bench, "sweep"), study(bench, "sweep", "--jobs", "2"), cores=2)
    require_equal(one, two, "the threads")
    ratio = one.seconds / two.seconds
    report(what, f"one {one.seconds:.2f} s, two {two.seconds:.2f} s: {ratio:.2f} times", "1.8",
           ratio >= 1.8)


def cases(bench: Bench) -> None:
    few, many = bench.compare(study(bench, "drawn", saved=True, samples=1000),
                              study(bench, "drawn", saved=True, samples=10_000))
    ratio = many.seconds / few.seconds
    report("Ten times the cases: 1,000 and 10,000 drawn at random, located and saved",
           f"{few.seconds:.2f} s and {many.seconds:.2f} s ({many.written:.0f} MB): "
           f"{ratio:.1f} times, {many.megabytes:.0f} MB of memory", "at most 11, and 200 MB",
           ratio <= 11 and many.megabytes < 200)


def hundred_thousand(bench: Bench) -> None:
    cores = len(os.sched_getaffinity(0))
    cost = bench.run(study(bench, "drawn", "--jobs", str(cores), samples=100_000), cores)
    report(f"100,000 cases drawn at random on all {cores} cores, located; one run",
           f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB of memory", "200 MB",
           cost.megabytes < 200)

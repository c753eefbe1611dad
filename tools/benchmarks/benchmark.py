"""Times whole processes side by side, on one core unless it says so, and prints their ratios."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

import against
import controls
import events
import fitting
import grids
import hard
import lines
import oversized
import own_locator
import paths
import runs
import sweeps
from timing import Bench, report


def field_pair(bench: Bench) -> None:
    what = "The largest pair of field records, located"
    if "BEWLEY_TEST_DATA" not in os.environ:
        report(what, "skipped: BEWLEY_TEST_DATA is not set")
        return
    event = Path(os.environ["BEWLEY_TEST_DATA"]).resolve() / "field/2021_09_14"
    cost, = bench.compare([bench.program, "locate", event / "local_tw.ZIC",
                           event / "remote_tw.ZIC", "--line", event / "line.yaml"])
    report(what, f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB of memory", "2 s and 300 MB",
           cost.seconds < 2 and cost.megabytes < 300)


PARTS = {
    "thesis": fitting.thesis,
    "fit": fitting.fit,
    "forward-model": fitting.forward_model,
    "single": runs.single,
    "sweep": sweeps.sweep,
    "threads": sweeps.threads,
    "set-up": paths.set_up,
    "paths": paths.paths,
    "networks": runs.large,
    "grids": grids.cost_per_bus,
    "cases": sweeps.cases,
    "duration": runs.duration,
    "fitted": runs.fitted,
    "controls": controls.inverters,
    "own-locator": own_locator.idle_function,
    "field": field_pair,
    "hard": hard.families,
    "probabilities": hard.probabilities,
    "lines": lines.networks,
    "events": events.scaling,
    "field-events": events.field_folder,
    "results": against.results,
    "limits": oversized.refusals,
}


def processor() -> str:
    rows = Path("/proc/cpuinfo").read_text().splitlines()
    names = [row.partition(":")[2].strip() for row in rows if row.startswith("model name")]
    return names[0] if names else platform.machine()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the bewley to time")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each command (default 5)")
    parser.add_argument("--against", metavar="REV",
                        help="also build this commit, and time both programs in turn")
    parser.add_argument("--hundred-thousand", action="store_true",
                        help="also run 100,000 cases, once")
    arguments = parser.parse_intermixed_args()
    for part in arguments.parts:
        if part not in PARTS:
            parser.error(f"there is no part {part}; the choices are {', '.join(PARTS)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    other = against.build(arguments.against) if arguments.against else None
    print(f"{processor()}; medians of {arguments.rounds} rounds", flush=True)
    with tempfile.TemporaryDirectory() as name:
        bench = Bench(arguments.program.resolve(), arguments.rounds, Path(name), other)
        for part in arguments.parts or PARTS:
            PARTS[part](bench)
            if bench.comparisons:
                report(f"Against {arguments.against}", "\n    ".join(bench.comparisons))
                bench.comparisons.clear()
        if arguments.hundred_thousand:
            sweeps.hundred_thousand(bench)


if __name__ == "__main__":
    main()

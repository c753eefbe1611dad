"""The cost of a bus and a step, on the imported 118-bus system against the imported 9-bus one."""

import os
import subprocess
from pathlib import Path

from timing import HERE, Bench, Command, report

BUS_STEPS = 8_000_000  # Of a long run.


def cost_per_bus(bench: Bench) -> None:
    """What a long run takes beyond a short one is all steps. The file of the 118-bus system has
    193 buses, with those of its generators."""
    if "BEWLEY_TEST_DATA" not in os.environ:
        report("A bus and a step of the 118-bus system", "skipped: BEWLEY_TEST_DATA is not set")
        return
    cases = {9: HERE.parents[1] / "tests/data/cases/nine.m",
             193: Path(os.environ["BEWLEY_TEST_DATA"]).resolve() / "networks/IEEE118.raw"}
    alone = Bench(bench.program, bench.rounds, bench.folder)  # Another commit may not import.

    def run(buses: int, microseconds: int, share: float) -> Command:
        end = round(share * BUS_STEPS / buses) * microseconds
        return [bench.program, "simulate", bench.folder / f"{buses}.yaml",
                "--set", "time.from_zero=true", "--set", f"time.step={microseconds}us",
                "--set", f"time.end={end}us", "--set", "recorders={local: {bus: 1, rate: 1 kHz}}"]

    for units in ("generators", "sources"):
        flags = ["--machines"] if units == "generators" else []
        for buses, case in cases.items():
            (bench.folder / f"{buses}.yaml").write_bytes(subprocess.run(
                [bench.program, "import", case, *flags], capture_output=True, check=True).stdout)
        for microseconds in (10, 1):
            costs = alone.compare(*(run(buses, microseconds, share) for buses in cases
                                    for share in (0.1, 1)))
            small, large = ((costs[k + 1].seconds - costs[k].seconds) / (0.9 * BUS_STEPS)
                            for k in (0, 2))
            report(f"A bus and a step of {microseconds} us, with {units}",
                   f"{large * 1e9:.1f} ns in the 118-bus system, {small * 1e9:.1f} ns in the 9-bus "
                   f"one: {large / small:.2f} times", "at most 1.5", large <= 1.5 * small)

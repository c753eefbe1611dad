"""The method fit: against ngspice, and its forward model against the stepper."""

import os
import statistics
import subprocess
from pathlib import Path

import paths
from timing import SCENARIOS, Bench, Command, ngspice, report

MANINJAU = SCENARIOS / "maninjau.yaml"
LINE_FILE = """{frequency: 50 Hz, length: 92 km, r1: 0.117 ohm/km, l1: 1.277 mH/km, c1: 9 nF/km,
 r0: 0.614 ohm/km, l0: 5.7 mH/km, c0: 3.89 nF/km}"""

# A fit asks for half a cycle, with another place and other line data each time.
# The step of 5 us gives a wave six steps to the nearest fault.
STEPPED_CASES = 200
STEPPED = f"""scenario: {MANINJAU}
set: {{time: {{step: 5 us, end: 10.1 ms}}, fault.time: 0.1 ms, local.rate: 10 kHz}}
sweep:
  fault.distance: {{uniform: [9 km, 83 km]}}
  line.l1: {{uniform: [1.26 mH/km, 1.29 mH/km]}}
samples: {STEPPED_CASES}
seed: 1
locators: []
"""
DISPERSIVE = "line.model: frequency-dependent, line.earth_resistivity: 100 ohm m, fault.time"


def thesis_record(bench: Bench, name: str, *changes: str) -> Path:
    path = bench.folder / name
    flags = [f"--set={change}" for change in ("local.rate=10kHz", *changes)]
    subprocess.run([bench.program, "simulate", MANINJAU, *flags, "-o", path], check=True,
                   capture_output=True)
    return path


def fit(bench: Bench) -> None:
    records = {"with its scenario": (thesis_record(bench, "ccvt.h5"), MANINJAU),
               "through a VT and a filter of 3 kHz, with a line file": (
                   thesis_record(bench, "vt.h5", "local.voltage=none", "local.antialias=3kHz"),
                   bench.write("line.yaml", LINE_FILE))}
    commands: list[Command] = [[bench.program, "locate", record, "--line", line, "--method", "fit"]
                               for record, line in records.values()]
    baseline, *costs = bench.compare(ngspice(), *commands)
    for what, cost in zip(records, costs):
        ratio = cost.seconds / baseline.seconds
        report(f"One fit of the thesis case at 10 kHz, {what}",
               f"{cost.seconds:.2f} s, ngspice {baseline.seconds:.2f} s: {ratio:.3f} of it",
               "at most 0.2", ratio <= 0.2)


def thesis(bench: Bench) -> None:
    study: Command = [bench.program, "study", SCENARIOS / "thesis.yaml", "-o", "out"]
    baseline, cost = bench.compare(ngspice(), [*study, "--jobs", "1"])
    ratio = cost.seconds / baseline.seconds
    report("The thesis study on one core, saved",
           f"{cost.seconds:.1f} s, ngspice {baseline.seconds:.2f} s: {ratio:.1f} of its runs",
           "at most 15", ratio <= 15)
    cores = len(os.sched_getaffinity(0))
    cost, = bench.compare(study, cores=cores)
    report(f"The same on all {cores} cores",
           f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB of memory", "100 MB",
           cost.megabytes < 100)


def forward_model(bench: Bench) -> None:
    command = [bench.program.with_name("bewley_forward_model"), thesis_record(bench, "ccvt.h5"),
               MANINJAU]
    studies = {"constant": bench.write("constant.yaml", STEPPED),
               "frequency-dependent": bench.write("dispersive.yaml",
                                                  STEPPED.replace("fault.time", DISPERSIVE))}
    rounds = [[float(subprocess.run(command, capture_output=True, check=True).stdout),
               *(paths.run(bench, study, "strides")[0] / STEPPED_CASES
                 for study in studies.values())] for _ in range(bench.rounds)]
    laplace, *stepped = (float(statistics.median(times)) for times in zip(*rounds))
    for line, seconds in zip(studies, stepped):
        report(f"One simulation for a fit, stepped on a {line} line",
               f"{1e3 * seconds:.2f} ms, and {1e3 * laplace:.2f} ms in the Laplace domain: "
               f"{seconds / laplace:.1f} times")

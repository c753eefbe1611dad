"""What the tests of lines, events and calibration share: simulated records and their answers."""

import json
import subprocess

from processes import PROGRAM, SCENARIOS, ProgramTest

NETWORKS = SCENARIOS / "lines/networks"
TEE = NETWORKS / "tee.yaml"
COMPENSATED = NETWORKS / "compensated.yaml"
DOUBLE = NETWORKS / "double_circuit.yaml"

CONSTANTS = "z1: 0.06+0.4j ohm/km, z0: 0.3+1.2j ohm/km, c1: 9.1 nF/km, c0: 6.3 nF/km"
# A line of 100 km from A to B, with a second line beyond it.
PLAIN = f"""
frequency: 50 Hz
time: {{step: 10 us, end: 140 ms}}
components:
  grid_a: {{type: source, bus: A, voltage: 220 kV, short_circuit_power: 7000 MVA, x_over_r: 14}}
  grid_b: {{type: source, bus: C, voltage: 220 kV, angle: -12 deg, short_circuit_power: 4000 MVA,
           x_over_r: 10}}
  line: {{type: line, from: A, to: B, length: 100 km, {CONSTANTS}}}
  next: {{type: line, from: B, to: C, length: 40 km, {CONSTANTS}}}
  fault: {{type: fault, line: line, distance: 31 km, kind: AG, resistance: 3 ohm, time: 60 ms}}
recorders:
  local: {{bus: A, line: line, rate: 4 kHz, antialias: 1.2 kHz, snr: 60 dB}}
  remote: {{like: local, bus: B}}
"""


def line_file(length, *more):
    keys = ["frequency: 50 Hz", f"length: {length} km", *CONSTANTS.split(", "), *more]
    return "\n".join(keys) + "\n"


def fault(line, distance, kind="AG", resistance=5):
    return (f"fault.line={line}", f"fault.distance={distance} km", f"fault.kind={kind}",
            f"fault.resistance={resistance} ohm")


def fault_at_bus(bus, kind="AG"):
    return (f"components.fault={{type: fault, bus: {bus}, kind: {kind}, resistance: 0.1 ohm, "
            "time: 50 ms}",)


class RecordedTest(ProgramTest):
    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)
        return name

    def simulate(self, scenario, *changes):
        """Writes e.local.cfg, and the same for each other recorder."""
        self.run_program("simulate", scenario, "-o", "e.cfg", *(f"--set={c}" for c in changes))

    def record(self, recorder, name, station, time="2024-03-01 12:00:00.000000", device="Relay",
               voltages=1, currents=1):
        """Saves a recorder of the last simulation as a station's own file."""
        lines = (self.folder / f"e.{recorder}.cfg").read_text().splitlines()
        lines[0] = f"{station},{device},1999"
        for k, line in enumerate(lines):
            fields = line.split(",")
            if len(fields) == 13:
                fields[5] = repr(float(fields[5]) * (voltages if fields[4] == "V" else currents))
                lines[k] = ",".join(fields)
            elif line.startswith("01/01/2000"):
                lines[k] = f"{time[8:10]}/{time[5:7]}/{time[:4]},{time[11:]}"
        self.write(f"{name}.cfg", "\n".join(lines) + "\n")
        (self.folder / f"{name}.dat").write_bytes((self.folder / f"e.{recorder}.dat").read_bytes())
        return f"{name}.cfg"

    def locate(self, line, *arguments):
        """A word without a dot or a dash is a recorder of the last simulation."""
        words = [f"e.{word}.cfg" if word.isalpha() else word for word in arguments]
        done = subprocess.run([PROGRAM, "locate", *words, "--line", line, "--json"],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertLess(done.returncode, 2, done.stderr)
        return json.loads(done.stdout)

    def assert_place(self, answer, line, distance, within):
        self.assertEqual((answer["status"], answer["line"]), ("located", line), answer["reason"])
        self.assertAlmostEqual(answer["distance_km"], distance,
                               delta=min(within, answer["uncertainty_km"]))

"""Load flows against published solutions and a power balance of the test's own, and imported
cases against their load flows."""

import cmath
import csv
import math
import os
import re
import unittest
from collections import defaultdict
from pathlib import Path

from processes import ROOT, SCENARIOS, ProgramTest, needs

CASES = ROOT / "tests/data/cases"
NETWORKS = Path(os.environ.get("BEWLEY_TEST_DATA", "absent")) / "networks"
needs_networks = unittest.skipUnless(NETWORKS.is_dir(), "needs the public networks")

# Anderson and Fouad, Power System Control and Stability, figure 2.19, with the further digits of
# Sauer and Pai, Power System Dynamics and Stability, and of the solved WSCC case.
NINE_BUSES = {"1": (1.04, 0), "2": (1.025, 9.28), "3": (1.025, 4.665), "4": (1.026, -2.217),
              "5": (0.996, -3.989), "6": (1.013, -3.687), "7": (1.026, 3.72), "8": (1.016, 0.728),
              "9": (1.032, 1.967)}
# The solution that the IEEE Common Data Format file of the 14-bus system holds.
FOURTEEN_BUSES = {"1": (1.06, 0), "2": (1.045, -4.98), "3": (1.01, -12.72), "4": (1.019, -10.33),
                  "5": (1.02, -8.78), "6": (1.07, -14.22), "7": (1.062, -13.37),
                  "8": (1.09, -13.36), "9": (1.056, -14.94), "10": (1.051, -15.1),
                  "11": (1.057, -14.79), "12": (1.055, -15.07), "13": (1.05, -15.16),
                  "14": (1.036, -16.04)}


class Balance:
    """Adds up the power that leaves each bus, in per unit of 100 MVA."""

    def __init__(self, buses):
        self.voltage = {name: cmath.rect(float(row["voltage_pu"]),
                                         math.radians(float(row["angle_deg"])))
                        for name, row in buses.items()}
        self.leaving = defaultdict(complex)

    def load(self, bus, power):
        self.leaving[bus] += power / 100

    def shunt(self, bus, admittance):
        self.leaving[bus] += abs(self.voltage[bus]) ** 2 * admittance.conjugate()

    def branch(self, first, second, impedance, charging=0, ratios=(1, 1)):
        near, far = self.voltage[first] / ratios[0], self.voltage[second] / ratios[1]
        current = (near - far) / impedance
        self.leaving[first] += near * (current + near * 0.5j * charging).conjugate()
        self.leaving[second] += far * (-current + far * 0.5j * charging).conjugate()

    def worst(self, free_active, free_reactive):
        return max(max(0 if bus in free_active else abs(power.real),
                       0 if bus in free_reactive else abs(power.imag))
                   for bus, power in self.leaving.items())


def raw_sections(path):
    """Each section's rows, by the name in the comment that ends it."""
    sections, rows = {}, []
    for line in path.read_text().splitlines():
        ending = re.match(r"\s*0\s*/\s*END OF (.*?) DATA", line, re.IGNORECASE)
        if ending:
            sections[ending[1].upper()], rows = rows, []
        elif not line.startswith("@!"):
            rows.append([value.strip() for value in line.split(",")])
    return sections


def complex_at(row, first):
    return complex(float(row[first]), float(row[first + 1]))


def in_revision(revision):
    """features.raw, with the columns and the section that a later revision adds."""
    def insert(row, place, values):
        return row[:place] + values + row[place:]

    text = (CASES / "features.raw").read_text().replace("100.0, 33,", f"100.0, {revision},")
    lines, section = [], ""
    for line in text.splitlines():
        row = line.split(",")
        if line.startswith("0 /"):
            section = line.partition("BEGIN ")[2]
            if section == "TRANSFORMER DATA":
                lines.append("0 / END OF BRANCH DATA, BEGIN SYSTEM SWITCHING DEVICE DATA")
        elif section == "BRANCH DATA":
            row = insert(insert(row, 9, ["0"] * 9), 6, ["'A LINE'"])
        elif section == "TRANSFORMER DATA" and len(row) == 17:
            row = insert(insert(row, 8, ["0"] * (revision - 34)), 6, ["0"] * 9)
        elif section == "GENERATOR DATA" and revision == 35:
            row = insert(insert(row, 18, ["0"]), 8, ["0"])
        elif section == "SWITCHED SHUNT DATA" and revision == 35:
            row = insert(insert(row, 7, ["0"]), 1, ["'1'"])
        lines.append(",".join(row))
    return "\n".join(lines) + "\n"


class FlowTest(ProgramTest):
    def rows(self, name, key):
        with open(self.folder / name) as file:
            return {row[key]: row for row in csv.DictReader(file)}

    def flow(self, case, *flags):
        self.warnings = self.run_program("flow", case, "-o", "flow.csv", *flags).stderr
        return self.rows("flow.csv", "bus")

    def changed(self, name, old, new):
        text = (CASES / name).read_text()
        self.assertIn(old, text)
        (self.folder / name).write_text(text.replace(old, new, 1))
        return name

    def check_voltages(self, buses, expected, size, angle):
        for name, (voltage, degrees) in expected.items():
            self.assertAlmostEqual(float(buses[name]["voltage_pu"]), voltage, delta=size, msg=name)
            self.assertAlmostEqual(float(buses[name]["angle_deg"]), degrees, delta=angle, msg=name)

    def largest_drift(self, case, *flags):
        """Of the stepped scenario from its own load flow, as a share of each bus's voltage."""
        import h5py
        import numpy
        self.run_program("import", case, "-o", "imported.yaml", *flags)
        frequency = float(re.search(r"(?m)^frequency: (\d+)",
                                    (self.folder / "imported.yaml").read_text())[1])
        buses = self.flow("imported.yaml")
        self.run_program("simulate", "imported.yaml", "-o", "run.h5", "--set",
                         "time.from_zero=true")
        drifts = []
        with h5py.File(self.folder / "run.h5") as file:
            for name in file:
                if not name.startswith("bus_"):
                    continue
                bus, time = buses[name[4:]], file[name]["time"][:]
                self.assertAlmostEqual(time[-1], 0.2, delta=1e-3)
                peak = float(bus["voltage_kv"]) * 1e3 * math.sqrt(2 / 3)
                for phase, channel in enumerate(("va", "vb", "vc")):
                    angle = float(bus["angle_deg"]) + float(bus["shift_deg"]) - 120 * phase
                    exact = numpy.cos(2 * math.pi * frequency * time + math.radians(angle))
                    drifts.append(abs(file[name][channel][:] / peak - exact).max())
        self.assertGreaterEqual(len(drifts), 3 * (len(buses) - 1))
        return max(drifts)


class PublishedTest(FlowTest):
    def test_nine_buses(self):
        for case in (CASES / "nine.m", SCENARIOS / "grids/ieee9.yaml"):
            self.check_voltages(self.flow(case), NINE_BUSES, 1e-3, 0.05)

    def test_fourteen_buses(self):
        # The published voltages do not quite solve the published data: bus 4 is 0.0013 pu off.
        for case in (CASES / "fourteen.m", SCENARIOS / "grids/ieee14.yaml"):
            self.check_voltages(self.flow(case), FOURTEEN_BUSES, 1.5e-3, 0.05)


@needs_networks
class PublicNetworksTest(FlowTest):
    def check_balance(self, name, slack, count):
        buses = self.flow(NETWORKS / name)
        self.assertEqual(len(buses), count)
        self.assertNotIn("flat", self.warnings)
        sections = raw_sections(NETWORKS / name)
        balance = Balance(buses)
        for row in sections["LOAD"]:
            size = abs(balance.voltage[row[0]])
            balance.load(row[0], complex_at(row, 5) + complex_at(row, 7) * size
                         + complex_at(row, 9).conjugate() * size ** 2)
        for row in sections["FIXED SHUNT"]:
            balance.shunt(row[0], complex_at(row, 3) / 100)
        for row in sections["BRANCH"]:
            balance.branch(row[0], row[1], complex_at(row, 3), float(row[5]))
        rows = sections["TRANSFORMER"]
        for heading, impedance, first, second in zip(*(rows[k::4] for k in range(4))):
            scale = 100 / float(impedance[2]) if heading[5] == "2" else 1
            balance.branch(heading[0], heading[1], complex_at(impedance, 0) * scale,
                           ratios=(float(first[0]), float(second[0])))
        held = {slack}
        for row in sections["GENERATOR"]:
            balance.load(row[0], -complex_at(row, 2))
            if float(row[6]) > 0:
                held.add(row[0])
                self.assertAlmostEqual(abs(balance.voltage[row[0]]), float(row[6]), delta=1e-9)
        self.assertLess(balance.worst({slack}, held), 1e-8)

    def test_39_buses_balance(self):
        self.check_balance("IEEE39.raw", "31", 39)

    def test_118_buses_balance(self):
        self.check_balance("IEEE118.raw", "69", 193)

    @needs("h5py")
    def test_39_buses_stay_at_their_load_flow(self):
        own = self.flow(NETWORKS / "IEEE39.raw")
        for flags in ([], ["--dynamics", NETWORKS / "IEEE39.dyr"]):
            self.assertLess(self.largest_drift(NETWORKS / "IEEE39.raw", *flags), 1e-3)
            self.check_voltages(self.rows("flow.csv", "bus"), {
                name: (float(row["voltage_pu"]), float(row["angle_deg"]))
                for name, row in own.items()}, 1e-4, 0.05)


class RawFileTest(FlowTest):
    def features_balance(self, buses):
        """The network of features.raw, from the format's definitions."""
        def shifted(ratio, degrees):
            return cmath.rect(ratio, math.radians(degrees))

        balance = Balance(buses)
        size = abs(balance.voltage["3"])
        balance.load("3", 120 + 35j + (20 + 6j) * size + (15 + 4j) * size ** 2)
        balance.load("7", 30 + 9j)
        balance.load("2", 410 + 80j)
        balance.load("5", -260)
        for bus, admittance in (("4", 0.002 - 0.25j), ("3", 0.2j), ("1", -0.3j),
                                ("2", 0.0015 - 1j * math.sqrt(0.007 ** 2 - 0.0015 ** 2))):
            balance.shunt(bus, admittance)
        balance.branch("1", "2", 0.0024 + 0.026j, 0.71)
        balance.branch("6", "2", 0.0019 + 0.021j, 0.58)
        balance.branch("2", "5", complex(0.002, math.sqrt(0.14 ** 2 - 0.002 ** 2)) / 3.5,
                       ratios=(410 / 400, 1))
        balance.branch("1", "6", 0.0003 + 0.012j, ratios=(shifted(1.01, 4), 1))
        balance.branch("3", "7", (0.005 + 0.11j) / 0.4, ratios=(shifted(0.975, 30), 21 / 20))
        pairs = (0.003 + 0.13j) / 2.4, (0.002 + 0.07j) / 0.6, (0.002 + 0.11j) / 0.6
        for k, (bus, ratio) in enumerate((("2", 0.98), ("3", 1.02), ("4", 1))):
            balance.branch(bus, "star_2_3_4", sum(pairs) / 2 - pairs[(k + 1) % 3],
                           ratios=(ratio, 1))
        return balance

    def test_each_revision_balances(self):
        for revision in (34, 35):
            (self.folder / f"{revision}.raw").write_text(in_revision(revision))
        for case in (CASES / "features.raw", "34.raw", "35.raw"):
            buses = self.flow(case)
            self.check_voltages(buses, {"1": (1.03, 5)}, 1e-12, 1e-12)
            self.assertAlmostEqual(float(buses["5"]["voltage_pu"]), 1.04)
            self.assertEqual(buses["1"]["name"], "NORTH, 400")
            self.assertLess(self.features_balance(buses).worst({"1"}, {"1", "5"}), 1e-8)

    def test_reactive_limits_apply_only_on_request(self):
        self.assertGreater(float(self.flow(CASES / "features.raw")["5"]["generation_mvar"]), 41)
        buses = self.flow(CASES / "features.raw", "--limits")
        balance = self.features_balance(buses)
        balance.load("5", -40j)
        self.assertLess(balance.worst({"1"}, {"1"}), 1e-8)
        self.assertLess(float(buses["5"]["voltage_pu"]), 1.04)

    @needs("h5py")
    def test_the_imported_scenario_has_the_same_flow_and_keeps_it(self):
        own = self.flow(CASES / "features.raw")
        for flags in ([], ["--machines"], ["--dynamics", CASES / "features.dyr"]):
            self.assertLess(self.largest_drift(CASES / "features.raw", *flags), 1e-4)
            for name, row in self.rows("flow.csv", "bus").items():
                self.assertAlmostEqual(float(row["voltage_pu"]), float(own[name]["voltage_pu"]),
                                       delta=1e-4)
                difference = float(row["angle_deg"]) - float(own[name]["angle_deg"])
                self.assertAlmostEqual(math.remainder(difference, 30), 0, delta=0.02)

    def test_estimates_are_marked_and_omissions_listed(self):
        text = self.run_program("import", CASES / "features.raw", "--dynamics",
                                CASES / "features.dyr").stdout
        for line in text[text.index("components:"):].splitlines():
            if re.search(r"length:|z0:|b0:", line):
                self.assertIn("# estimated", line)
        for part in ("loads out of service", "branches out of service", "buses out of service",
                     "switched shunts' controls", "IEEEST", "saturation", "xd_transient: 0.29",
                     "inertia: 4.1 s"):
            self.assertIn(part, text)


class UnusualCaseTest(FlowTest):
    def test_a_star_arm_may_cancel(self):
        case = self.changed("features.raw",
                            "0.003, 0.13, 240.0, 0.002, 0.07, 60.0, 0.002, 0.11, 60.0",
                            "0.001, 0.1, 100, 0.002, 0.2, 100, 0.003, 0.3, 100")
        buses = self.flow(case)
        self.assertAlmostEqual(float(buses["3"]["voltage_pu"]),
                               1.02 * float(buses["star_2_3_4"]["voltage_pu"]))
        self.run_program("import", case)

    def test_a_base_may_be_a_quotient(self):
        self.check_voltages(self.flow(self.changed("nine.m", "= 100;", "= 200/sqrt(4);")),
                            NINE_BUSES, 1e-3, 0.05)

    def test_a_length_is_kept_only_if_it_is_credible(self):
        for given, expected in (("120", "length: 120 km"), ("75", "length: 120.7 km"),
                                ("1.0", "length: 127.2 km")):
            case = self.changed("features.raw", "-0.3, 0, 0, 1, 1, 0,",
                                f"-0.3, 0, 0, 1, 1, {given},")
            self.assertIn(expected, self.run_program("import", case).stdout)

    def test_too_little_charging_gives_no_waves_faster_than_light(self):
        done = self.run_program("import", self.changed("nine.m", "0.306", "0.003"), "-o", "a.yaml")
        self.assertLess(float(re.search(r"at most (\S+) pu", done.stderr)[1]), 1e-4)
        self.assertEqual(self.run_program("check", "a.yaml").stderr, "")

    def test_a_typical_machine_keeps_the_reactance_and_inertia_that_are_given(self):
        (self.folder / "classical.dyr").write_text("5 'GENCLS' G 9.5 0 /")
        text = self.run_program("import", CASES / "features.raw", "--dynamics",
                                "classical.dyr").stdout
        for part in ("xd_subtransient: 0.22,", "xd_subtransient: 0.18,", "inertia: 9.5 s"):
            self.assertIn(part, text)


class BadCaseTest(FlowTest):
    def test_no_solution_names_the_worst_bus(self):
        case = self.changed("nine.m", "5 1 125 50", "5 1 125 900")
        self.assertIn('worst bus is "5"', self.run_program("flow", case, status=1).stderr)
        self.assertIn('worst bus is "6"', self.run_program(
            "flow", SCENARIOS / "grids/ieee9.yaml", "--set", "load_6.reactive_power=900 Mvar",
            status=1).stderr)

    def test_refusals_name_the_line_and_the_cause(self):
        for name, old, new, line, cause in (
                ("nine.m", "4 6 0.017 ", "4 16 0.017 ", 23, "no bus 16"),
                ("nine.m", "0.092  0.158", "0.092", 23, "values"),
                ("nine.m", "0.161", "0.1x1", 24, "0.1x1"),
                ("nine.m", "mpc.gen =", "mpc.bus(5, 3) = 1;\nmpc.gen =", 16, "not run"),
                ("features.raw", "100.0, 33", "100.0, 30", 1, "revisions 33, 34 and 35"),
                ("features.raw", "7,'MILL', 20", "6,'MILL', 20", 10, "twice"),
                ("features.raw", "0.0019, 0.021", "0.0019, x", 24, "X")):
            message = self.run_program("flow", self.changed(name, old, new), status=2).stderr
            self.assertIn(f"{name}:{line}:", message)
            self.assertIn(cause, message)

    def test_a_file_that_is_cut_short_is_refused(self):
        text = (CASES / "features.raw").read_text()
        (self.folder / "cut.raw").write_text(text[:text.index("6, -2,")])
        self.assertIn("ends within its branch data",
                      self.run_program("import", "cut.raw", "-o", "cut.yaml", status=2).stderr)
        self.assertFalse((self.folder / "cut.yaml").exists())
        for content, cause in (("", "holds no record"), ("5 'GENROU' G 7.2", "no slash")):
            (self.folder / "cut.dyr").write_text(content)
            self.assertIn(cause, self.run_program("import", CASES / "features.raw", "--dynamics",
                                                  "cut.dyr", status=2).stderr)


class GridStudyTest(FlowTest):
    def test_lines_are_drawn_by_length_and_labelled(self):
        import bewley
        lengths = {name: float(length) for name, length in re.findall(
            r"(line_\d+_\d+): \{[^}]*?length: ([\d.]+) km",
            (SCENARIOS / "grids/ieee14.yaml").read_text())}
        self.run_program("study", SCENARIOS / "grids/ieee14_dataset.yaml", "--set", "samples=128",
                         "-o", "out")
        dataset = bewley.Dataset(self.folder / "out/waveforms.h5")
        labels = dataset.labels
        faults = [k for k in range(128) if labels["true_kind"][k]]
        for name, length in lengths.items():
            self.assertAlmostEqual(list(labels["fault.line"]).count(name),
                                   128 * length / sum(lengths.values()), delta=2)
        self.assertGreater(len(faults), 100)
        for k in faults:
            self.assertEqual(labels["true_line"][k], labels["fault.line"][k])
            self.assertAlmostEqual(labels["true_line_km"][k],
                                   labels["fault.distance"][k] * lengths[labels["true_line"][k]])
        self.assertEqual(len(dataset.records(faults[0])), 7)


if __name__ == "__main__":
    unittest.main()

"""Lines with series capacitors, branches, taps and a parallel circuit."""

import csv
import unittest

from processes import ROOT, SCENARIOS
from recorded import (COMPENSATED, CONSTANTS, DOUBLE, TEE, RecordedTest, fault, fault_at_bus,
                      line_file)

THREE = ("local", "remote", "third")
TEE_FILE = line_file(132, "name: trunk", "local_station: Alder", "remote_station: Birch", """
branches:
  spur: {at: 74 km, length: 33 km, station: Cedar, z1: 0.11+0.43j ohm/km, z0: 0.36+1.31j ohm/km,
         c1: 8.5 nF/km, c0: 5.9 nF/km}""")
COMPENSATED_FILE = """
frequency: 50 Hz
length: 320 km
z1: 0.029+0.318j ohm/km
z0: 0.26+1.01j ohm/km
c1: 11.6 nF/km
c0: 8.1 nF/km
shunt_reactors:
  - {at: 139.99 km, voltage: 400 kV, reactive_power: 40 Mvar}
  - {at: 140.01 km, voltage: 400 kV, reactive_power: 40 Mvar}
"""
BANK = "series_capacitors: [{at: 140 km, reactance: 46 ohm}]\n"


def section(name, start, end, length):
    return (f"{name}: {{type: line, from: {start}, to: {end}, length: {length} km, "
            "z1: 0.018+0.33j ohm/km, z0: 0.31+1.25j ohm/km, c1: 13.2 nF/km, c0: 8.6 nF/km}")


def bank(name, start, end):
    return (f"{name}: {{type: series-capacitor, from: {start}, to: {end}, reactance: 35 ohm, "
            "arrester: {voltage: 130 kV, current: 1 kA, exponent: 30}}")


class CapacitorTest(RecordedTest):
    def test_a_line_file_gives_the_place_on_each_side_from_either_end(self):
        line = self.write("line.yaml", COMPENSATED_FILE + BANK)
        for name, distance, truth, kind in (("west", 131, 131, "BC"), ("east", 9, 149, "AG"),
                                            ("east", 120, 260, "ABC")):
            self.simulate(COMPENSATED, *fault(name, distance, kind))
            answer = self.locate(line, "local", "remote")
            self.assert_place(answer, None, truth, 1.6)
            self.assertEqual((answer["fault"], answer["internal"]), (kind, True))
            self.assert_place(self.locate(line, "remote", "local", "--from-far-end"), None,
                              320 - truth, 1.6)

    def test_without_a_distance_the_kind_and_the_side_are_still_given(self):
        self.simulate(COMPENSATED, *fault("east", 35, "BCG"))
        line = self.write("line.yaml", COMPENSATED_FILE + "series_capacitor: true\n")
        answer = self.locate(line, "local", "remote")
        self.assertEqual((answer["status"], answer["fault"], answer["internal"]),
                         ("unusable", "BCG", True))
        answer = self.locate(self.write("line.yaml", COMPENSATED_FILE + BANK), "local")
        self.assertEqual((answer["status"], answer["fault"]), ("unusable", "BCG"))

    def test_a_fault_on_a_bus_is_external(self):
        self.simulate(COMPENSATED, *fault_at_bus("B"))
        self.assertEqual(self.locate(COMPENSATED, "local", "remote")["status"], "external")

    def test_reversed_current_transformers_are_found_through_the_capacitor(self):
        self.simulate(COMPENSATED)
        answer = self.locate(COMPENSATED, self.record("local", "a", "local"),
                             self.record("remote", "b", "remote", currents=-1))
        self.assert_place(answer, "east", 175, 1.6)
        self.assertIn("reversed", " ".join(answer["warnings"]))


class TwoCapacitorsTest(RecordedTest):
    def network(self, *components, local, remote):
        return self.write("network.yaml", "\n  ".join((f"""
frequency: 60 Hz
time: {{step: 20 us, end: 130 ms}}
recorders:
  local: {{bus: A, {local}, rate: 4 kHz, antialias: 1.5 kHz, snr: 55 dB}}
  remote: {{bus: B, {remote}, rate: 4 kHz, antialias: 1.5 kHz, snr: 55 dB}}
components:
  grid_a: {{type: source, bus: A, voltage: 500 kV, short_circuit_power: 15000 MVA, x_over_r: 20}}
  grid_b: {{type: source, bus: B, voltage: 500 kV, angle: -15 deg, short_circuit_power: 9000 MVA,
           x_over_r: 12}}
  fault: {{type: fault, line: middle, distance: 5 km, kind: AG, resistance: 5 ohm, time: 45 ms}}""",
                                                       *components)))

    def test_a_fault_between_conducting_varistors_gets_an_interval_that_holds_it(self):
        network = self.network(bank("near", "A", "M"), section("middle", "M", "N", 300),
                               bank("far", "B", "N"), local="through: near", remote="through: far")
        for distance, kind in ((14, "BC"), (117, "ABC"), (190, "CA"), (291, "AB")):
            self.simulate(network, *fault("middle", distance, kind, 7))
            answer = self.locate(network, "local", "remote")
            self.assertIn("between two capacitors", answer["reason"])
            self.assert_place(answer, "middle", distance, 45)

    def test_a_fault_between_capacitors_is_not_put_at_its_image_beyond_one(self):
        """35 ohm cancel 106 km of this line, so the two places look almost alike."""
        network = self.network(
            section("west", "A", "K", 150), bank("near", "K", "M"),
            section("middle", "M", "N", 150), bank("far", "N", "P"),
            section("east", "P", "B", 150), local="line: west", remote="line: east")
        for distance, resistance in ((59, 15), (63, 30), (78, 30), (99, 46), (119, 36)):
            self.simulate(network, *fault("middle", distance, "ABC", resistance))
            answer = self.locate(network, "local", "remote")
            places = answer.get("candidates_km", [answer["distance_km"]])
            self.assertLess(min(abs(place - 150 - distance) for place in places),
                            answer["uncertainty_km"])


class UntransposedTest(RecordedTest):
    """The tower's phases lie side by side, so its two aerial modes differ most."""

    def setUp(self):
        super().setUp()
        tower = (ROOT / "tests/data/location/networks/tower400.yaml").read_text()
        self.write("tower400.yaml", tower.replace("transposed: true", "transposed: false"))

    def network(self, name):
        return self.write("network.yaml",
                          (ROOT / f"tests/data/location/networks/{name}.yaml").read_text())

    def test_waves_are_timed_at_the_speed_of_their_own_mode(self):
        network = self.network("tee")
        for kind in ("BG", "CA", "AB"):
            self.simulate(network, *fault("lb", 75, kind), "time.end=30 ms")
            self.assert_place(self.locate(network, *THREE), "lb", 195, 0.15)

    def test_one_end_times_its_echoes_at_that_speed_too(self):
        network = self.write("network.yaml", """
frequency: 50 Hz
time: {step: 2 us, end: 30 ms}
components:
  ga: {type: source, bus: A, voltage: 400 kV, short_circuit_power: 10000 MVA, x_over_r: 15}
  gb: {type: source, bus: B, voltage: 400 kV, angle: -10 deg, short_circuit_power: 6000 MVA,
       x_over_r: 12}
  la: {type: line, from: A, to: B, length: 120 km, geometry: tower400.yaml}
  fault: {type: fault, line: la, distance: 95 km, kind: AG, resistance: 5 ohm, time: 25 ms}
recorders:
  local: {bus: A, line: la, rate: 500 kHz}
""")
        for kind in ("BG", "CA"):
            self.run_program("simulate", network, "-o", "e.local.cfg", f"--set=fault.kind={kind}")
            self.assert_place(self.locate(network, "local", "--method=tw-single"), "la", 95, 0.3)

    def test_the_interval_beside_a_capacitor_allows_for_what_a_data_sheet_leaves_out(self):
        network = self.network("series_capacitor")
        self.write("study.yaml", f"""
scenario: {network}
set: {{time.step: 20 us, local.rate: 4 kHz, local.antialias: 1.5 kHz, fault.time: 45 ms,
      locator_line.error: {{z1: 3 %, z0: -3 %, c1: -3 %}}}}
sweep:
  fault.line: [l1, l2]
  fault.distance: [12 km, 128 km]
  fault.kind: [AB, BC, BCG]
locators: [two-ended]
waveforms: false
""")
        self.run_program("study", "study.yaml", "-o", "study")
        with (self.folder / "study/results.csv").open() as file:
            rows = list(csv.DictReader(file))
        self.assertEqual([abs(float(row["error_km"])) < float(row["uncertainty_km"])
                          for row in rows], 12 * [True])

    def test_the_unbalance_of_a_compensated_load_is_no_old_fault(self):
        network = self.network("series_capacitor")
        self.simulate(network, "time.step=20 us", "local.rate=4 kHz", "fault.time=45 ms",
                      "gr.angle=20 deg", *fault("l2", 130, "BG", 45))
        self.assert_place(self.locate(network, "local", "remote"), "l2", 280, 1.5)


class TeeTest(RecordedTest):
    def test_a_line_file_names_the_branch_whatever_the_order_of_the_records(self):
        line = self.write("line.yaml", TEE_FILE)
        for place, name, from_alder, from_cedar in ((("north", 30), "trunk", 30, 77),
                                                    (("south", 20), "trunk", 94, 53),
                                                    (("spur", 12), "spur", 95, 12)):
            self.simulate(TEE, *fault(*place, "CAG", 20))
            a, b, c = (self.record(recorder, recorder, station)
                       for recorder, station in zip(THREE, ("Alder", "Birch", "Cedar")))
            self.assert_place(self.locate(line, a, c, b), name, from_alder, 0.3)
            for others in ((a, b), (b, a)):
                answer = self.locate(line, c, *others)
                self.assert_place(answer, name, from_cedar, 0.3)
                self.assertAlmostEqual(answer["along_line_km"],
                                       from_alder - (74 if name == "spur" else 0), delta=0.3)

    def test_two_of_three_ends_still_find_the_branch(self):
        self.simulate(TEE, *fault("south", 30))
        self.assert_place(self.locate(TEE, "local", "remote"), "south", 104, 1)
        self.simulate(TEE, *fault("spur", 15))
        self.assertIn('on the branch "spur"', self.locate(TEE, "local", "remote")["reason"])

    def test_reversed_current_transformers_at_any_end_are_found(self):
        self.simulate(TEE)
        for flipped in THREE:
            records = [self.record(name, name, name, currents=-1 if name == flipped else 1)
                       for name in THREE]
            self.assert_place(self.locate(TEE, *records), "spur", 95, 0.3)

    def test_reversed_current_transformers_at_an_end_without_load_are_found(self):
        self.simulate(TEE, "grid_b.angle=0 deg", "grid_c.angle=0 deg", *fault("spur", 12, "BG"))
        records = [self.record(name, name, name, currents=-1 if name == "third" else 1)
                   for name in THREE]
        self.assert_place(self.locate(TEE, *records), "spur", 95, 0.3)

    def test_without_all_ends_no_side_is_claimed(self):
        self.simulate(TEE, *fault_at_bus("C", "BC"))
        self.assertIsNone(self.locate(TEE, "local", "remote")["internal"])
        self.simulate(TEE, *fault("spur", 5, "ABC", 150))
        self.assertNotEqual(self.locate(TEE, "local", "remote")["status"], "no_fault")

    def test_a_fault_behind_any_end_is_external(self):
        for bus in "ABC":
            self.simulate(TEE, *fault_at_bus(bus))
            self.assertEqual(self.locate(TEE, *THREE)["status"], "external", bus)

    def test_one_end_does_not_choose_between_the_trunk_and_a_radial_branch(self):
        self.simulate(TEE, "components.grid_c={type: load, bus: C, voltage: 220 kV, power: 30 MW}",
                      *fault("spur", 15, "BC", 1))
        line = self.write("line.yaml", TEE_FILE.replace(
            "station: Cedar",
            "dead_end: true, loads: [{at: 33 km, voltage: 220 kV, power: 30 MW}]"))
        a, b = self.record("local", "a", "Alder"), self.record("remote", "b", "Birch")
        answer = self.locate(line, a)
        self.assertEqual(answer["status"], "ambiguous")
        self.assertIn('on the branch "spur"', answer["reason"])
        self.assert_place(self.locate(line, a, b), "spur", 92, 2)

    def test_a_tapped_load_is_measured_and_a_fault_behind_it_is_external(self):
        tap = ("spur=none", "third=none",
               "components.grid_c={type: load, bus: LV, voltage: 33 kV, power: 80 MW}",
               "components.tap={type: transformer, primary: T, secondary: LV, power: 100 MVA, "
               "primary_voltage: 220 kV, secondary_voltage: 33 kV, vector_group: Dyn1, "
               "impedance: 12 %}")
        line = self.write("line.yaml", line_file(132, "loads: [{at: 74 km}]"))
        for place, truth in ((("north", 73.9), 73.9), (("south", 30), 104)):
            self.simulate(TEE, *tap, *fault(*place, "BG", 10))
            self.assert_place(self.locate(line, "local", "remote"), None, truth, 0.5)
        self.simulate(TEE, *tap, *fault_at_bus("LV", "BC"))
        answer = self.locate(line, "local", "remote")
        self.assertEqual(answer["status"], "external")
        self.assertIn("behind that tap", answer["reason"])


class DoubleCircuitTest(RecordedTest):
    def test_the_parallel_current_gives_the_circuit_and_narrows_the_interval(self):
        coupling = "z0m: 0.24+0.75j ohm/km"
        lines = (f"components.left={{type: line, from: A, to: B, length: 85 km, {CONSTANTS}}}",
                 f"components.right={{type: line, from: A, to: B, length: 85 km, {CONSTANTS}, "
                 f"coupled_to: left, {coupling}}}")
        line = self.write("line.yaml", line_file(85, "name: left", "coupled_to: right", coupling))
        for circuit in ("right", "left"):
            self.simulate(DOUBLE, *lines, *fault(circuit, 61))
            both = self.locate(line, "local", "--parallel", "e.beside.cfg")
            self.assert_place(both, circuit, 61, 0.4)
        alone = self.locate(line, "local")
        self.assert_place(alone, "left", 61, 20)
        self.assertGreater(alone["uncertainty_km"], 1.25 * both["uncertainty_km"])
        self.simulate(DOUBLE, *lines, *fault("left", 80, "BG", 1))
        answer = self.locate(line, "local", "--method=fit")
        self.assertIn("no model of the parallel circuit", answer["reason"])


class ScenarioTest(RecordedTest):
    def test_a_scenario_gives_the_path_from_its_recorders(self):
        for name, recorders, line, truth in (("tee", THREE, "lb", 160),
                                             ("tee", THREE[:2], "lb", 160),
                                             ("series_capacitor", THREE[:2], "l2", 200)):
            scenario = ROOT / f"tests/data/location/networks/{name}.yaml"
            self.simulate(scenario)
            self.assert_place(self.locate(scenario, *recorders), line, truth, 0.15)

    def test_the_studies_know_the_true_place(self):
        for name, limit in (("compensated", 1.6), ("tee", 0.66), ("tee_waves", 0.15),
                            ("double_circuit", 0.85)):
            self.run_program("study", SCENARIOS / f"lines/{name}.yaml", "-o", name,
                             "--set", "samples=20", "--set", "data=exact")
            with (self.folder / name / "results.csv").open() as file:
                rows = list(csv.DictReader(file))
            self.assertEqual(len(rows), 20)
            errors = [abs(float(row["error_km"] or "inf")) for row in rows]
            self.assertGreaterEqual(sum(error < limit for error in errors), 19, name)

    def test_a_bad_part_is_refused_with_its_place(self):
        for part, cause in (("loads: [{at: 200 km}]", "the line is 132 km long"),
                            ("series_capacitors: [{at: 5 km}]", "reactance"),
                            ("branches: {a: {at: 0 km, length: 5 km}}", "between the two ends"),
                            ("parallel_currents: [IN]", "no parallel circuit")):
            self.write("line.yaml", line_file(132, part))
            error = self.run_program("check", "line.yaml", status=2).stderr
            self.assertIn("line.yaml:7:", error)
            self.assertIn(cause, error)


if __name__ == "__main__":
    unittest.main()

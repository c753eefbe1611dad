"""`bewley calibrate` finds the data of a simulated line, from a data sheet that is wrong."""

import json
import math
import unittest

from recorded import PLAIN, RecordedTest, fault

SHEET = """
frequency: 50 Hz
length: 100 km
z1: 0.063+0.412j ohm/km
z0: 0.26+1.36j ohm/km
c1: 8.7 nF/km
local_station: Alder
remote_station: Birch
"""
TRAVEL_TIME = 1e6 * 100 * math.sqrt(0.4 / (100 * math.pi) * 9.1e-9)  # us
WAVES = ("time={step: 0.25 us, end: 4 ms}", "fault.time=1.5 ms", "local.rate=1 MHz",
         "local.antialias=300 kHz")


class CalibrateTest(RecordedTest):
    def setUp(self):
        super().setUp()
        self.write("plain.yaml", PLAIN)
        self.write("line.yaml", SHEET)
        self.day = 0

    def add(self, *changes, folder="past", ends=2):
        """The remote voltages read 1.2 % low, and the remote currents 2 % high."""
        self.day += 1
        self.simulate("plain.yaml", f"seed={self.day}", *changes)
        time = f"2024-03-{self.day:02} 12:00:00.000000"
        records = [self.record("local", f"{folder}/a{self.day}", "Alder", time)]
        if ends == 2:
            records.append(self.record("remote", f"{folder}/b{self.day}", "Birch", time,
                                       voltages=1 / 1.012, currents=1 / 0.98))
        return records

    def calibrate(self, *flags):
        done = self.run_program("calibrate", "past", "--line", "line.yaml", "-o", "better.yaml",
                                "--json", *flags)
        return {row["quantity"]: row for row in json.loads(done.stdout)["values"]}

    def assert_found(self, row, truth, percent):
        self.assertEqual(row["source"], "records", row)
        self.assertAlmostEqual(row["after"], truth, msg=row,
                               delta=min(truth * percent / 100, row["uncertainty"]))
        print(f"{row['quantity']}: {100 * (row['after'] / truth - 1):+.2f} %")

    def test_load_and_external_faults_give_the_constants_and_narrow_later_intervals(self):
        for angle, kind in ((-20, "AG"), (-5, "BCG"), (14, "CG")):
            self.add(f"grid_b.angle={angle} deg", *fault("next", 15, kind))
        self.add(*WAVES, *fault("next", 15))
        found = self.calibrate()
        for quantity, truth, percent in (
                ("x1", 40, 0.5), ("b1", 100 * math.pi * 0.91, 0.5), ("x0", 120, 3), ("r0", 30, 3),
                ("remote_vt_correction", 1.012, 0.5), ("remote_ct_correction", 0.98, 0.5),
                ("travel_time", TRAVEL_TIME, 0.5)):
            self.assert_found(found[quantity], truth, percent)
        self.assertAlmostEqual(found["r1"]["after"], 6, delta=0.005 * abs(6 + 40j))
        later = self.add(*fault("line", 70), folder="later")
        for records in (later, later[:1]):
            before, after = (self.locate(line, *records) for line in ("line.yaml", "better.yaml"))
            self.assert_place(after, None, 70, 0.2 if len(records) == 2 else math.inf)
            self.assertLess(after["uncertainty_km"], 0.9 * before["uncertainty_km"])

    def test_a_ground_fault_at_a_known_place_gives_z0(self):
        record = self.add(*fault("line", 70))[0]
        self.assert_found(self.calibrate("--fault", f"{record}=70km")["x0"], 120, 3)

    def test_a_place_that_the_records_contradict_is_reported(self):
        record = self.add(*fault("line", 70))[0]
        done = self.run_program("calibrate", "past", "--line", "line.yaml",
                                "--fault", f"{record}=60km")
        self.assertIn("check the place and the line's length", done.stderr)
        self.assertNotIn("known place", done.stdout)

    def test_the_echo_of_an_energised_line_gives_the_travel_time(self):
        self.add(*WAVES, "fault=none", "next=none", "grid_b=none", "grid_a.bus=S",
                 "components.breaker={type: switch, from: S, to: A, close: 1.5 ms}", ends=1)
        self.assert_found(self.calibrate()["travel_time"], TRAVEL_TIME, 0.5)

    def test_records_that_say_nothing_change_nothing(self):
        self.add(ends=1)
        done = self.run_program("calibrate", "past", "--line", "line.yaml", "-o", "better.yaml",
                                status=1)
        self.assertIn("improve none", done.stderr)
        self.assertFalse((self.folder / "better.yaml").exists())


if __name__ == "__main__":
    unittest.main()

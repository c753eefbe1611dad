"""The span, the towers and the position of a fault."""

import json
import math
import unittest

from recorded import CONSTANTS, PLAIN, TEE, RecordedTest, fault, line_file

KM_PER_DEGREE = 6371.009 * math.pi / 180


def due_north(count, spacing, prefix=""):
    return "".join(f"{prefix}T{k},{50 + k * spacing / KM_PER_DEGREE:.7f},8\n" for k in range(count))


class TowerTest(RecordedTest):
    def setUp(self):
        super().setUp()
        self.simulate(self.write("plain.yaml", PLAIN))
        self.write("towers.csv", "tower,latitude,longitude\n" + due_north(251, 0.4))
        self.line = self.write("line.yaml", line_file(100, "towers: towers.csv"))

    def test_the_answer_has_the_span_the_towers_and_the_position(self):
        answer = self.locate(self.line, "local", "remote", "--geojson", "map.json")
        distance, uncertainty = answer["distance_km"], answer["uncertainty_km"]
        self.assertEqual(answer["span"], ["T77", "T78"])
        first, last = (distance - uncertainty) / 0.4, (distance + uncertainty) / 0.4
        self.assertEqual(answer["towers"],
                         [f"T{k}" for k in range(math.floor(first), math.ceil(last) + 1)])
        latitude = 50 + distance / KM_PER_DEGREE
        self.assertAlmostEqual(answer["position"]["latitude"], latitude, places=5)
        features = json.loads((self.folder / "map.json").read_text())["features"]
        east, north = features[0]["geometry"]["coordinates"]
        self.assertEqual(east, 8)
        self.assertAlmostEqual(north, latitude, places=5)

    def test_the_far_end_gives_the_same_span(self):
        answer = self.locate(self.line, "remote", "local", "--from-far-end")
        self.assertEqual(answer["span"], ["T78", "T77"])

    def test_a_branch_has_its_own_towers(self):
        self.simulate(TEE, *fault("spur", 12.25))
        self.write("all.csv", "line,tower,latitude,longitude\n" + due_north(67, 0.5, "spur,"))
        answer = self.locate(TEE, "local", "remote", "third", "--towers", "all.csv")
        self.assertEqual(answer["span"], ["T25", "T24"])

    def test_an_interval_that_touches_a_cable_says_so(self):
        cable = "z1: 0.03+0.12j ohm/km, z0: 0.1+0.1j ohm/km, c1: 200 nF/km, c0: 200 nF/km"
        for first, touches in ((31.2, True), (70, False)):
            line = self.write("cable.yaml", f"""
frequency: 50 Hz
sections:
  - {{length: {first} km, {CONSTANTS}}}
  - {{length: 0.1 km, {cable}}}
  - {{length: {99.9 - first} km, {CONSTANTS}}}""")
            self.assertIs(self.locate(line, "local", "remote")["touches_cable"], touches)

    def test_a_bad_table_is_refused_with_its_place(self):
        for rows, place, cause in ((due_north(100, 0.4), ":101", "list all towers"),
                                   ("T0,50,8\nT1,95,8\n", ":3:4", "decimal degrees"),
                                   ("T0,50,8\n", ":2", "at least two towers")):
            self.write("towers.csv", "tower,latitude,longitude\n" + rows)
            error = self.run_program("locate", "e.local.cfg", "--line", self.line, status=2).stderr
            self.assertIn("towers.csv" + place, error)
            self.assertIn(cause, error)


if __name__ == "__main__":
    unittest.main()

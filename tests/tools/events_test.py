"""`bewley events` on folders of simulated records that have the headers of real ones."""

import csv
import unittest

from recorded import PLAIN, TEE, RecordedTest, fault, line_file


class EventsTest(RecordedTest):
    def setUp(self):
        super().setUp()
        self.write("plain.yaml", PLAIN)
        self.write("lines/ab.yaml", line_file(100, "local_station: Alder", "remote_station: Birch"))
        self.count = 0

    def add(self, recorder, station, time, **more):
        self.count += 1
        return self.record(recorder, f"in/{self.count * 37 % 101}", station, time, **more)

    def add_fault(self, distance, near, far, kind="AG", stations=("Alder", "Birch")):
        self.simulate("plain.yaml", *fault("line", distance, kind))
        return [self.add(*each) for each in zip(("local", "remote"), stations, (near, far))
                if each[2]]

    def sort(self):
        self.said = self.run_program("events", "in", "--lines", "lines", "-o", "out").stderr
        with (self.folder / "out/events.csv").open() as file:
            return list(csv.DictReader(file))

    def assert_rows(self, rows, *expected):
        """Each has a distance and a number of records."""
        self.assertEqual([(round(float(row["distance_km"])), len(row["records"].split("; ")))
                          for row in rows], list(expected))

    def test_ends_are_paired_across_time_zones_and_give_the_answer_of_locate(self):
        first = self.add_fault(20, "2024-03-01 23:30:00.000000", "2024-03-02 02:30:00.004000")
        self.add_fault(45, "2024-03-01 23:30:01.500000", "2024-03-02 02:30:01.503000", "BC")
        self.add_fault(80, None, "2024-06-01 10:00:00.000000", "ABC")
        rows = self.sort()
        self.assert_rows(rows[:2], (20, 2), (45, 2))
        self.assertEqual([row["from"] for row in rows], ["Alder", "Alder", "Birch"])
        self.assertAlmostEqual(float(rows[2]["distance_km"]), 20, delta=1)
        self.assertAlmostEqual(float(rows[0]["distance_km"]),
                               self.locate("lines/ab.yaml", *first)["distance_km"], places=4)
        index = (self.folder / "out/index.html").read_text()
        for row in rows:
            self.assertIn(f'href="./{row["report"]}"', index)
            self.assertTrue((self.folder / "out" / row["report"]).is_file())

    def test_a_wrong_clock_is_paired_only_if_the_waveforms_show_one_fault(self):
        self.add_fault(20, "2024-03-01 12:00:00.000000", "2024-03-01 13:03:12.000000")
        self.add_fault(30, "2024-05-01 12:00:00.000000", None)
        self.add_fault(85, None, "2024-05-01 12:02:00.000000")
        rows = self.sort()
        self.assertEqual([len(row["records"].split("; ")) for row in rows], [2, 1, 1])
        self.assertIn("192.0 s", rows[0]["notes"])

    def test_waves_are_joined_with_the_oscillography(self):
        time = "2024-03-01 12:00:00.000000"
        self.add_fault(31, time, time)
        self.simulate("plain.yaml", "time={step: 0.5 us, end: 4 ms}", "fault.time=1.5 ms",
                      "local.rate=1 MHz", "local.antialias=300 kHz")
        self.add("local", "Alder", "2024-03-01 12:00:00.058500")
        self.add("remote", "Birch", "2024-03-01 12:00:00.058500")
        rows = self.sort()
        self.assert_rows(rows, (31, 4))
        self.assertEqual(rows[0]["fault"], "AG")
        self.assertAlmostEqual(float(rows[0]["distance_km"]), 31,
                               delta=float(rows[0]["uncertainty_km"]))
        self.assertRegex(rows[0]["reason"], "two-ended.*agree")
        self.assertIn("tw-double", rows[0]["method"] + rows[0]["reason"])

    def test_the_lines_of_one_station_are_told_apart(self):
        self.write("lines/ac.yaml", line_file(100, "local_station: Alder", "remote_station: Cedar"))
        self.add_fault(20, *["2024-03-01 12:00:00.000000"] * 2)
        self.add_fault(60, *["2024-04-01 12:00:00.000000"] * 2, stations=("Alder", "Cedar"))
        self.add_fault(10, "2024-05-01 12:00:00.000000", None)
        self.assertEqual([(row["line_file"], row["status"]) for row in self.sort()],
                         [("ab", "located"), ("ac", "located"), ("ab", "ambiguous"),
                          ("ac", "ambiguous")])

    def test_three_ends_make_one_event(self):
        self.write("lines/ab.yaml", TEE.read_text())
        self.simulate(TEE)
        for name in ("third", "local", "remote"):
            self.add(name, name, "2024-03-01 12:00:00.000000")
        rows = self.sort()
        self.assert_rows(rows, (95, 3))
        self.assertEqual(rows[0]["line"], "spur")

    def test_files_that_give_no_event_are_rows_with_their_reasons(self):
        self.add_fault(20, *["2024-03-01 12:00:00.000000"] * 2)
        self.add("local", "Elm", "2024-04-01 12:00:00.000000")
        self.write("in/broken.cfg", "Alder,Relay,1999\nsix\n")
        rows = self.sort()
        self.assertEqual([row["status"] for row in rows], ["located", "no_line", "unreadable"])
        self.assertIn('"Elm"', rows[1]["reason"])
        self.assertIn("broken.dat, is missing", rows[2]["reason"])

    def test_a_table_of_towers_gives_the_span_and_is_no_record(self):
        self.write("in/towers.csv", "tower,distance_km,lat,lon\n1,0,50,8\n2,30,50.3,8\n3,99,51,8\n")
        self.write("lines/ab.yaml", line_file(100, "towers: ../in/towers.csv"))
        self.add_fault(20, *["2024-03-01 12:00:00.000000"] * 2)
        self.assertEqual([row["span"] for row in self.sort()], ["1 to 2"])

    def test_records_that_may_be_of_either_circuit_give_no_firm_answer(self):
        self.write("lines/ab.yaml", line_file(100, "local_station: Alder", "remote_station: Birch",
                                              "z0m: 0.2+0.7j ohm/km"))
        self.add_fault(20, *["2024-03-01 12:00:00.000000"] * 2)
        self.add("local", "Alder", "2024-03-01 12:00:00.000000", device="Other")
        row, = self.sort()
        self.assertEqual(row["status"], "ambiguous")
        self.assertIn("either circuit", row["notes"])

    def test_a_second_run_does_only_what_is_new(self):
        self.add_fault(20, *["2024-03-01 12:00:00.000000"] * 2)
        self.add_fault(60, "2024-04-01 12:00:00.000000", None)
        first = self.sort()
        report = self.folder / "out" / first[0]["report"]
        written = report.stat().st_mtime_ns
        self.assertEqual(self.sort(), first)
        self.assertIn("of which 0 are new", self.said)
        self.add("remote", "Birch", "2024-04-01 12:00:00.000000")
        self.assert_rows(self.sort(), (20, 2), (60, 2))
        self.assertIn("of which 1 is new", self.said)
        self.assertEqual(report.stat().st_mtime_ns, written)
        self.assertEqual(len(list((self.folder / "out/reports").iterdir())), 2)
        self.write("lines/ab.yaml", line_file(101, "local_station: Alder", "remote_station: Birch"))
        self.sort()
        self.assertIn("of which 2 are new", self.said)


if __name__ == "__main__":
    unittest.main()

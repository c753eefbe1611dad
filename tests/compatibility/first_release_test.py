"""Users' programs, written against the release a97c8c2, in C++ and in Python.

They use every released name, and are never changed to follow a later release.
"""

import os
import subprocess
import unittest
from pathlib import Path

from processes import ProgramTest, needs

RELEASED = Path(__file__).parent / "released/a97c8c2"
NOISY = RELEASED / "noisy.yaml"


class LibraryTest(ProgramTest):
    def test_the_cpp_program(self):
        done = subprocess.run([os.environ["BEWLEY_FIRST_RELEASE"], RELEASED, self.folder],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)


@needs("bewley")
class ModuleTest(ProgramTest):
    def test_the_names(self):
        import bewley
        self.assertLessEqual({"InputError", "Location", "Record", "Study", "locate", "read",
                              "simulate", "study"}, set(bewley.__all__))
        self.assertRegex(bewley.__version__, r"^\d+\.\d+")
        self.assertTrue(issubclass(bewley.InputError, ValueError))
        with self.assertRaises(bewley.InputError):
            bewley.simulate({"frequency": "fifty"})

    def test_simulate_read_and_record(self):
        import bewley
        own = self.folder / "own.h5"
        local = bewley.simulate(scenario=NOISY, set={"fault.kind": "BG"}, case=None,
                                output=own)["local"]
        self.assertIsInstance(local, bewley.Record)
        self.assertEqual((local.name, local.start, local.notes, len(local)), ("local", None, [], 6))
        self.assertEqual(list(local), ["va", "vb", "vc", "ia", "ib", "ic"])
        self.assertAlmostEqual(local.time[-1], 0.003)
        self.assertEqual((local.units["ia"], local.to_primary["ia"]), ("A", 1))
        self.assertEqual(bewley.read(own, "local")["vb"].tolist(), local["vb"].tolist())
        stored = bewley.read(file=RELEASED / "finished/waveforms.h5", recorder="remote", case=3,
                             encoding="", partial=False, vt_ratio="2000/1", ct_ratio="1200/5")
        self.assertEqual((stored.to_primary["va"], stored.to_primary["ia"]), (2000, 240))
        again = bewley.simulate(RELEASED / "study.yaml", None, case=3)["remote"]
        self.assertAlmostEqual(again["va"][9] / stored["va"][9], 1, places=6)
        for made in (bewley.Record([0, 1], {"x": [2, 3]}, {"x": "A"}, "own"),
                     bewley.Record(time=[0, 1], channels={"x": [2, 3]}, units={"x": "A"},
                                   name="own")):
            self.assertEqual((made.name, made.units, made["x"][1]), ("own", {"x": "A"}, 3))

    def test_locate(self):
        import bewley
        local, remote = bewley.simulate(NOISY).values()
        found = bewley.locate(local=local, remote=remote, line=NOISY, oscillography=(), case=None,
                              from_far_end=False, voltages="va,vb,vc", currents="ia,ib,ic",
                              remote_voltages="va,vb,vc", remote_currents="ia,ib,ic",
                              report=self.folder / "page.html", model=None)
        self.assertIsInstance(found, bewley.Location)
        self.assertEqual((found.status, found.candidates_km), ("located", []))
        self.assertAlmostEqual(found.distance_km, 47, delta=found.uncertainty_km)
        self.assertIn(found.fault, (None, "AG"))
        self.assertEqual(found.estimates["tw-double"].method, "tw-double")
        self.assertEqual((found.details["reason"], str(found)), (found.reason, found.text))
        self.assertTrue((self.folder / "page.html").exists())
        by_wavelet = bewley.locate(RELEASED / "record.h5", line=NOISY, method="wavelet",
                                   signal="current", wavelet="db4", level=1)
        self.assertEqual(by_wavelet.method, "wavelet")
        by_phasors = bewley.locate(local, remote, line=NOISY, method="two-ended-newton",
                                   sequence="negative")
        self.assertEqual(by_phasors.method, "two-ended-newton")

    def test_study(self):
        import bewley
        done = bewley.study(study=RELEASED / "study.yaml", folder=self.folder / "out",
                            set={"samples": 4}, jobs=1, resume=False, overwrite=True)
        self.assertIsInstance(done, bewley.Study)
        self.assertEqual((done.folder, str(done)), (self.folder / "out", done.text))
        self.assertIsInstance(done.notes, str)
        self.assertEqual(done.results["case"].tolist(), [0, 1, 2, 3])
        self.assertLess(abs(done.results["estimate_km"] - done.results["true_km"]).max(), 0.3)


if __name__ == "__main__":
    unittest.main()

"""A locator sees samples and line data. What else a file says of the fault changes no estimate."""

import json
import shutil
import unittest

from processes import SCENARIOS, ProgramTest, needs

SCENARIO = SCENARIOS / "substations.yaml"
FAULT = {"distance": "37 km", "kind": "BG", "resistance": "7 ohm", "time": "41 ms"}
END = "--set=time.end=100 ms"  # Long enough for the phasor methods too.
LIES = {"37 km": "11 km", "BG": "CA", "7 ohm": "95 ohm", "41 ms": "23 ms"}


@needs("h5py")
class BlindTest(ProgramTest):
    def locate(self, name, *flags):
        """Every method's estimate, with its details and its reason."""
        done = self.run_program("locate", f"{name}:local", f"{name}:remote", "--json", *flags)
        return json.loads(done.stdout)

    def forge(self, name, attribute):
        """A copy whose stored scenario and labels tell of another fault."""
        import h5py
        shutil.copy(self.folder / name, self.folder / "forged.h5")
        with h5py.File(self.folder / "forged.h5", "a") as file:
            text = file.attrs[attribute]
            for truth, lie in LIES.items():
                self.assertIn(truth, text)
                text = text.replace(f": {truth}", f": {lie}").replace(f"[{truth}", f"[{lie}")
            self.assertFalse([lie for lie in LIES.values() if lie not in text])
            file.attrs[attribute] = text
            if "cases" in file:
                for label, lie in (("true_km", 11.0), ("true_time", 0.023), ("true_kind", "CA"),
                                   ("true_event", "external"), ("fault.distance", 11e3)):
                    file["cases"][label][0] = lie

    def check(self, honest, forged):
        self.assertAlmostEqual(honest["distance_km"], 37, delta=0.3)
        self.assertGreaterEqual(
            sum(method["status"] == "located" for method in honest["estimates"]), 8)
        self.assertEqual(forged, honest)

    def test_a_record_s_stored_scenario_changes_no_estimate(self):
        changes = [f"--set=fault.{key}={value}" for key, value in FAULT.items()]
        self.run_program("simulate", SCENARIO, *changes, END, "-o", "record.h5")
        self.forge("record.h5", "scenario")
        self.check(self.locate("record.h5", "--line", "record.h5"),
                   self.locate("forged.h5", "--line", "forged.h5"))

    def test_a_dataset_s_stored_study_and_labels_change_no_estimate(self):
        sweep = "".join(f"  fault.{key}: [{value}]\n" for key, value in FAULT.items())
        (self.folder / "study.yaml").write_text(f"scenario: {SCENARIO}\nsweep:\n{sweep}")
        self.run_program("study", "study.yaml", END, "-o", "out")
        self.forge("out/waveforms.h5", "study")
        self.check(self.locate("out/waveforms.h5", "--case", "0"),
                   self.locate("forged.h5", "--case", "0"))


if __name__ == "__main__":
    unittest.main()

"""What users stored with each release still opens, and its flags and keys are still accepted.

A better locator may change an estimate. Nothing may change a stored waveform or a label.
"""

import csv
import json
import re
import shutil
import unittest
from pathlib import Path

from processes import ProgramTest, needs

RELEASED = Path(__file__).parent / "released"


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def keys_in(node, path):
    """The keys of a JSON value, with the path to each."""
    if isinstance(node, dict):
        return {found for key, value in node.items()
                for found in {f"{path}.{key}"} | keys_in(value, f"{path}.{key}")}
    return set().union(*(keys_in(each, path) for each in node)) if isinstance(node, list) else set()


def schema_keys(node, path):
    """The keys and the words that a part of a JSON schema allows."""
    if isinstance(node, list):
        return set().union(*(schema_keys(each, path) for each in node))
    if not isinstance(node, dict):
        return set()
    found = {f"{path}={word}" for word in node.get("enum", [])}
    for key, value in node.get("properties", {}).items():
        found |= {f"{path}.{key}"} | schema_keys(value, f"{path}.{key}")
    others = [node[key] for key in node if key not in ("properties", "enum")]
    return found | schema_keys(others, path)


class FirstReleaseTest(ProgramTest):
    release = "a97c8c2"

    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASED / self.release, self.folder, dirs_exist_ok=True)

    def samples(self, *address):
        self.run_program("convert", *address, "-o", "samples.csv")
        return [[float(cell) for cell in row.values()]
                for row in rows_of(self.folder / "samples.csv")]

    def check_same_samples(self, found, stored, share):
        self.assertEqual(len(found), len(stored))
        for ours, theirs in zip(zip(*found), zip(*stored), strict=True):
            worst = max(abs(one - other) for one, other in zip(ours, theirs))
            self.assertLessEqual(worst, share * max(map(abs, theirs)))

    def check_same_cases(self, found, stored):
        self.assertEqual(len(found), len(stored))
        for ours, theirs in zip(found, stored):
            self.assertLessEqual(set(theirs), set(ours))
            for key in theirs:
                if key in ("case", "method", "true_km", "split") or key.startswith("fault."):
                    self.assertEqual(ours[key], theirs[key])
            if theirs["status"] == "located":
                self.assertAlmostEqual(float(ours["estimate_km"]), float(theirs["estimate_km"]),
                                       delta=0.3)

    def test_the_record_is_located_with_all_the_keys_that_it_had(self):
        stored = json.loads((self.folder / "locate.json").read_text())
        found = json.loads(self.run_program("locate", "record.h5:local", "record.h5:remote",
                                            "--line", "noisy.yaml", "--json").stdout)
        self.assertEqual(keys_in(stored, "") - keys_in(found, ""), set())
        self.assertEqual(found["status"], stored["status"])
        self.assertAlmostEqual(found["distance_km"], stored["distance_km"],
                               delta=stored["uncertainty_km"])

    def test_the_record_is_simulated_again_with_its_noise(self):
        """The noise is 2e-3 of the peak, and the converter's step is 3e-5."""
        for source in ("record.h5", "noisy.yaml"):
            self.run_program("simulate", source, "-o", "again.h5")
            for recorder in ("local", "remote"):
                self.check_same_samples(self.samples(f"again.h5:{recorder}"),
                                        self.samples(f"record.h5:{recorder}"), 1e-9)

    def test_the_finished_study_is_reported_again_and_left_as_it_is(self):
        kept = [self.folder / "finished" / name for name in ("results.csv", "waveforms.h5")]
        before = [path.read_bytes() for path in kept]
        self.assertIn("tw-double", self.run_program("study", "study.yaml", "-o", "finished").stdout)
        self.assertEqual([path.read_bytes() for path in kept], before)

    def test_each_case_of_the_finished_study_is_simulated_again(self):
        for case in map(str, range(8)):
            self.run_program("simulate", "finished/waveforms.h5", "--case", case, "-o", "again.h5")
            for recorder in ("local", "remote"):
                stored = self.samples(f"finished/waveforms.h5:{recorder}", "--case", case)
                self.check_same_samples(self.samples(f"again.h5:{recorder}"), stored, 1e-7)

    @needs("h5py")
    def test_the_study_gives_the_same_dataset_from_its_seed(self):
        import h5py
        import numpy as np
        self.run_program("study", "study.yaml", "-o", "new")
        self.check_same_cases(rows_of(self.folder / "new/results.csv"),
                              rows_of(self.folder / "finished/results.csv"))
        with (h5py.File(self.folder / "finished/waveforms.h5") as stored,
              h5py.File(self.folder / "new/waveforms.h5") as found):
            for group in stored.values():
                for array in group.values():
                    np.testing.assert_array_equal(found[array.name], array, array.name)

    def test_the_interrupted_study_is_finished(self):
        done = self.run_program("study", "long.yaml", "-o", "interrupted", "--resume")
        self.assertRegex(done.stderr, r"\d+ (cases )?(are )?kept")
        self.check_same_cases(rows_of(self.folder / "interrupted/results.csv"),
                              rows_of(self.folder / "long_results.csv"))

    def test_an_interrupted_study_keeps_its_waveforms(self):
        shutil.copytree(RELEASED / f"{self.release}.cut", self.folder / "cut")
        done = self.run_program("study", "study.yaml", "-o", "cut", "--resume")
        self.assertRegex(done.stderr, r"\d+ (cases )?(are )?kept")
        for case in map(str, range(8)):
            self.check_same_samples(self.samples("cut/waveforms.h5", "--case", case),
                                    self.samples("finished/waveforms.h5", "--case", case), 0)

    def test_the_trained_model_locates(self):
        self.run_program("simulate", "cilegon.yaml", "-o", "cilegon.h5")
        found = json.loads(self.run_program(
            "locate", "cilegon.h5:local", "cilegon.h5:remote", "--line", "cilegon.yaml", "--method",
            "anfis", "--model", "model.anfis.yaml", "--json").stdout)
        self.assertAlmostEqual(found["distance_km"], 39.243, delta=found["uncertainty_km"])

    def test_every_command_has_its_flags(self):
        for line in (self.folder / "flags.txt").read_text().splitlines():
            command, *flags = line.split()
            listed = re.findall(r"^\s+(-[-\w,]+)", self.run_program(command, "--help").stdout, re.M)
            self.assertEqual(set(flags) - set(",".join(listed).split(",")), set(), command)

    def test_every_key_is_still_in_the_schema(self):
        """Another test holds the schema to the program."""
        definitions = json.loads(self.run_program("schema").stdout)["definitions"]
        today = set().union(*(schema_keys(part, name) for name, part in definitions.items()))
        released = (RELEASED / f"{self.release}.keys.txt").read_text().splitlines()
        self.assertEqual(set(released) - today, set())


if __name__ == "__main__":
    unittest.main()

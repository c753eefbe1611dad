"""A user's own locators in a study and on a saved dataset."""

import csv
import functools
import json
import os
import re
import subprocess
import sys
import unittest

import bewley
import numpy as np
from processes import MANINJAU, SCENARIOS, ProgramTest, needs

SMALL = {"scenario": MANINJAU, "set": {"local.window": ["9.8 ms", "11 ms"]},
         "sweep": {"fault.distance": ["20 km", "41 km", "55 km", "70 km"]}}
FACTOR = 0.5


def built_in(method, local, remote, line):
    return bewley.locate(local, remote, line=line, method=method)


def scaled(line):
    return FACTOR * line.length_km


def uses_globals(local, remote, line):
    return scaled(line)


def rows_of(folder, method):
    """As they are written, without the method's name."""
    with open(folder / "results.csv", newline="") as file:
        return [row for row in csv.DictReader(file) if row.pop("method") == method]


class OwnMethodTest(ProgramTest):
    def study(self, *locators, name="out", **options):
        return bewley.study(SMALL | {"locators": list(locators)}, self.folder / name, **options)

    def test_a_function_that_calls_a_method_gives_its_rows_exactly(self):
        """The methods run in a study of their own, so that no column is borrowed from them."""
        both_ends = {"samples": 6, "time.end": "60 ms", "local.rate": "200 kHz",
                     "local.antialias": "60 kHz", "fault.time": "25 ms", "waveforms": False}
        methods = ["tw-double", "tw-single", "wavelet", "wavelet-peaks", "park", "two-ended",
                   "takagi", "eriksson", "fit", "combined"]
        run = functools.partial(bewley.study, SCENARIOS / "dataset.yaml", set=both_ends)
        theirs = run(self.folder / "theirs", locators=methods)
        self.assertGreater(np.mean(theirs.results["status"] == "located"), 0.3)
        for jobs in (1, 2):
            ours = run(self.folder / str(jobs), jobs=jobs, locators=[
                {"method": functools.partial(built_in, name), "name": name} for name in methods])
            for name in methods:
                for row, expected in zip(rows_of(ours.folder, name), rows_of(theirs.folder, name),
                                         strict=True):
                    self.assertEqual({key: row.get(key, "") for key in expected}, expected, name)

    def test_plain_kilometres_give_the_same_errors_to_the_last_digit(self):
        """Between 64 and 65.5 km, metres do not always survive the way through kilometres."""
        def passed_on(local, remote, line):
            return built_in("tw-single", local, remote, line).distance_km

        done = bewley.study(SMALL | {"locators": ["tw-single", passed_on], "sweep": {
            "fault.distance": {"from": "64 km", "to": "65.5 km", "count": 24}}}, self.folder)
        errors = done.results["error_km"]
        self.assertTrue(np.isfinite(errors).all())
        self.assertEqual(list(errors[::2]), list(errors[1::2]))

    def test_it_gets_the_records_and_the_lines_data_and_nothing_else(self):
        given = []

        def keeper(*arguments, **keywords):
            given.append((arguments, keywords))

        bewley.study(SMALL | {"locators": [keeper], "locator_line": {"error": {"length": "5 %"}}},
                     self.folder, jobs=1)
        (local, remote, line), keywords = given[0]
        self.assertEqual((remote, keywords, local.notes, local.start), (None, {}, [], None))
        self.assertAlmostEqual(line.length_km, 96.6)
        self.assertAlmostEqual(line.z1_ohm_per_km, 0.117 + 0.1277j * np.pi)
        self.assertAlmostEqual(line.remote_z0_ohm, 3 + 30j)
        self.assertAlmostEqual(line.wave_speed_km_per_s, (1.277e-3 * 9e-9) ** -0.5, places=3)
        public = [name for name in dir(line) if not name.startswith("_")]
        for (_, _, other), _ in given:  # The cases differ only in the fault's place.
            self.assertEqual([getattr(other, name) for name in public],
                             [getattr(line, name) for name in public])
        again = bewley.simulate(self.folder / "waveforms.h5", case=0)["local"]
        np.testing.assert_allclose(local["ia"], again["ia"], atol=1e-6)  # It outlives the study.

    def test_the_samples_are_not_copied(self):
        addresses = set()

        def first(local, remote, line):
            addresses.add((local["ia"].ctypes.data, local["ia"].flags.writeable))

        bewley.study({"scenario": MANINJAU, "locators": [first, {"method": first, "name": "next"}]},
                     self.folder)
        self.assertEqual([writeable for _, writeable in addresses], [False])

    def test_each_kind_of_answer(self):
        answers = [np.float32(30.5), np.array([12]), None, float("nan"),
                   bewley.Estimate(21, 2, fault="A,G", reason="mine", details={"score": 0.25}),
                   bewley.Estimate(candidates_km=[3, 7.5]), bewley.Estimate(status="external"),
                   "12", True, float("inf"), [1, 2], bewley.Estimate(status="located"),
                   bewley.Estimate(5, status="lokated"), bewley.Estimate(5, details={"a,b": 1})]
        with self.assertWarns(RuntimeWarning):
            done = self.study(*({"method": lambda *_, answer=answer: answer, "name": str(k)}
                                for k, answer in enumerate(answers)))
        found = {key: list(values[:len(answers)]) for key, values in done.results.items()}
        self.assertEqual(found["status"], ["located"] * 2 + ["unusable"] * 2 + [
            "located", "ambiguous", "external"] + ["failed"] * 7)
        self.assertEqual(found["error_km"][:2], [10.5, -8])
        self.assertEqual([found[key][4] for key in ("uncertainty_km", "found_kind", "score")],
                         [2, "A,G", 0.25])
        self.assertEqual(found["candidates_km"][5], "3 7.5")
        self.assertIn('did you mean "located"', found["reason"][12])
        self.assertIn("Located", bewley.load(done.folder).table())

    def test_an_exception_fails_only_its_own_row_with_the_traceback(self):
        def fragile(local, remote, line):
            found = built_in("wavelet", local, remote, line)
            return found if found.distance_km < 50 else 1 / 0

        with self.assertWarnsRegex(RuntimeWarning, "(?s)fragile failed on 2 .*ZeroDivisionError"):
            done = self.study(fragile, "wavelet")
        self.assertEqual(list(done.results["status"]), ["located"] * 4 + ["failed", "located"] * 2)
        self.assertRegex(done.results["reason"][4],
                         r"(?s)^Traceback.*own_methods_test.py.* in fragile.*1 / 0.*ZeroDivision")
        self.assertEqual(self.study(fragile, "wavelet").text, done.text)
        self.assertIn("ZeroDivisionError", (done.folder / "report.html").read_text())

    def test_it_has_statistics_and_sensitivity_indices(self):
        def middle(local, remote, line):
            return line.length_km / 2

        done = bewley.study(SMALL | {
            "sweep": {"fault.distance": {"uniform": ["2 km", "90 km"]},
                      "fault.resistance": {"uniform": ["1 ohm", "9 ohm"]}},
            "samples": 64, "sensitivity": {"method": "sobol"}, "waveforms": False,
            "locators": [middle]}, self.folder)
        with open(done.folder / "sensitivity.csv") as file:
            totals = [float(row["total"]) for row in csv.DictReader(file)]
        np.testing.assert_allclose(totals, [1, 0], atol=0.15)
        with open(done.folder / "statistics.csv") as file:
            self.assertAlmostEqual(float(next(csv.DictReader(file))["mean_percent"]),
                                   100 * 22 / 92, delta=0.5)

    def test_a_stopped_study_resumes_with_the_same_function_only(self):
        def stopping(offset):
            calls = []

            def method(local, remote, line):
                calls.append(1)
                if len(calls) == 3:
                    raise KeyboardInterrupt
                return bewley.Estimate(offset + abs(local["ia"]).max() / 100, details={"n": 2})
            return method, calls

        method, calls = stopping(7)
        with self.assertRaises(KeyboardInterrupt):
            self.study(method, jobs=1)
        with self.assertRaisesRegex(bewley.InputError, 'code or the data of the locator "method"'):
            self.study(stopping(8)[0], resume=True)
        resumed = self.study(method, resume=True)
        self.assertEqual(len(calls), 5)
        self.assertEqual(rows_of(resumed.folder, "method"),
                         rows_of(self.study(method, name="whole").folder, "method"))

    def test_a_change_in_anything_that_the_function_uses_is_noticed(self):
        global FACTOR

        class Model:
            def __init__(self):
                self.weights, self.calls = np.array([3.0, 4.0]), 0

            def refit(self):
                self.weights = self.weights + 1

            def __call__(self, local, remote, line):
                self.calls += 1
                return self.weights.sum()

        model, settings = Model(), {"km": 12}
        locators = [uses_globals, model, lambda *_: settings["km"] + model.weights[0]]
        self.study(*locators)
        self.assertIn("none was run", self.study(*locators).notes)
        for name, change in (("uses_globals", lambda: globals().update(FACTOR=0.25)),
                             ("Model", model.refit), ("<lambda>", lambda: settings.update(km=9))):
            change()
            with self.assertRaisesRegex(bewley.InputError, f'the locator "{name}"'):
                self.study(*locators)
            self.study(*locators, overwrite=True)
        FACTOR = 0.5
        self.study({"method": uses_globals, "version": 3}, name="stated")
        self.study({"method": model, "name": "uses_globals", "version": 3}, name="stated")

    def test_no_way_of_using_a_value_hides_its_change(self):
        model = """class M:
            def __init__(self, k=1): self.k = k
            def fit(self, k): self.k = k
            def __call__(self, *_): self.k = np.asarray(self.k); return self.k
        """
        for code, change in (
                ("P = {'k': 1}\ndef f(*_): P['last'] = 3; return P['k']", "P['k'] = 2"),
                ("w = [1]\ndef g(): w = [0]; w[0] = 1\ndef f(*_): g(); return w[0]", "w = [2]"),
                ("g = np.sin\ndef f(*_): return g(1)", "g = np.cos"),
                ("A = [[1], [2]]; b = A[0]\ndef f(*_): return len(A) + b[0]", "b = A[1]"),
                (model + "\ndef f(*_): return M()()", model.replace("k=1", "k=2")),
                (model + "\nm = M()\ndef f(*_): return m() * isinstance(m, M)", "m.fit(2)"),
                (model + "\nf = M()", "f.fit(2)")):
            names = {"__name__": "__main__", "np": np}
            exec(code, names)
            self.study(names["f"], overwrite=True)
            self.assertIn("none was run", self.study(names["f"]).notes)
            exec(change, names)
            with self.assertRaisesRegex(bewley.InputError, "the data of the locator") as caught:
                self.study(names["f"])
            version = re.search('version was "(.*?)"', str(caught.exception))[1]
            self.assertIn("none was run",
                          self.study({"method": names["f"], "version": version}).notes)

    def test_the_phasor_engine_gives_phasors(self):
        """A bolted three-phase fault is at V / (I z1), but for the line's capacitance."""
        def impedance(local, remote, line):
            loop = local.phasors["va"].during / local.phasors["ia"].during
            return bewley.Estimate((loop / line.z1_ohm_per_km).real,
                                   details={"volts": abs(local.phasors["vb"].before), "ok": True})

        done = bewley.study({"scenario": MANINJAU, "engine": "phasor", "locators": [impedance],
                             "set": {"fault.kind": "ABC", "fault.resistance": 0,
                                     "local.voltage": None}}, self.folder)
        self.assertAlmostEqual(done.results["estimate_km"][0], 30, delta=0.02)
        self.assertAlmostEqual(done.results["volts"][0] * 3 ** 0.5 / 150e3, 1, delta=0.05)

    @needs("sklearn")
    def test_a_trained_model_is_the_same_in_another_process_until_it_is_trained_anew(self):
        (self.folder / "script.py").write_text(f"""
import sys, bewley
from sklearn.ensemble import RandomForestRegressor
forest = RandomForestRegressor(3, random_state=1).fit([[1], [2], [5]], [20, 30, int(sys.argv[1])])
def trained(local, remote, line):
    return forest.predict([[4]]) if local.name in {{"local", "a", "b"}} else None
print(bewley.study({{"scenario": {str(MANINJAU)!r}, "locators": trained}}, "out").notes)""")

        def run(target):
            done = subprocess.run([sys.executable, "script.py", target], cwd=self.folder,
                                  capture_output=True, text=True)
            return done.stdout + done.stderr

        self.assertIn("from 1 simulation", run("50"))
        self.assertIn("none was run", run("50"))
        self.assertIn('the data of the locator "trained"', run("60"))

    def test_a_study_file_names_no_code_and_its_results_still_open(self):
        done = self.study(uses_globals)
        for locator in ("os.system", "own", "{method: own, name: uses_globals}", "script.py"):
            (self.folder / "study.yaml").write_text(f"scenario: {MANINJAU}\nlocators: [{locator}]")
            self.run_program("study", "study.yaml", "-o", "refused", status=2)
        before = self.files()
        self.run_program("study", "out/resolved.yaml", "-o", "out", "--overwrite", status=2)
        self.assertEqual(self.files(), before)
        self.assertEqual(self.run_program("study", "out/resolved.yaml", "-o", "out").stdout,
                         done.text)
        found = self.run_program("locate", "out/waveforms.h5", "--case", "1", "--json").stdout
        self.assertAlmostEqual(json.loads(found)["distance_km"], 41, delta=0.2)

    def test_a_dataset_is_scored_by_functions_and_arrays(self):
        data = self.study("wavelet")
        scores = bewley.score(data, self.folder / "scores", [
            functools.partial(built_in, "wavelet"),
            {"name": "guess", "case": np.array([3, 0]), "estimate_km": np.c_[[71.5, np.nan]]}])
        for row, expected in zip(rows_of(scores.folder, "built_in"),
                                 rows_of(data.folder, "wavelet"), strict=True):
            self.assertEqual({key: row[key] for key in expected}, expected)
        np.testing.assert_array_equal(scores.results["error_km"][1::2], [np.nan] * 3 + [1.5])

    def test_bad_locators_are_refused(self):
        for locators, cause in (([uses_globals, uses_globals], "two functions are called"),
                                ([{"method": uses_globals, "force": True}], "not force"),
                                ([{"method": "wavelet", "level": 1j}], "is a complex"),
                                (["park", {"method": uses_globals, "name": "park"}], "another"),
                                ([{"name": "a", "case": [0], "estimate_km": [1, 2]}], "2 values")):
            with self.assertRaisesRegex(bewley.InputError, cause):
                self.study(*locators)

    @unittest.skipUnless(os.environ.get("BEWLEY_OWN_LOCATOR"), "needs the built program")
    def test_the_cpp_library_takes_functions_too(self):
        (self.folder / "study.yaml").write_text(
            f"scenario: {MANINJAU}\nsweep: {{fault.distance: [20 km, 70 km]}}\nlocators: wavelet")
        subprocess.run([os.environ["BEWLEY_OWN_LOCATOR"], self.folder / "study.yaml", self.folder],
                       check=True, capture_output=True)
        for folder in (self.folder / "study", self.folder / "scores"):
            self.assertEqual(rows_of(folder, "borrowed"), rows_of(folder, "wavelet"))
            third = rows_of(folder, "third")[1]
            self.assertAlmostEqual(float(third["error_km"]), 92 / 3 - 70)
            self.assertEqual(third["henry_per_km"], "0.001277")
            self.assertIn('no channel "vd"', rows_of(folder, "broken")[0]["reason"])


class TablesTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.done = bewley.study(SMALL | {
            "set": SMALL["set"] | {"recorders.heat": {"power": "fault", "rate": "1 kHz"}},
            "locators": ["wavelet", "takagi"], "features": ["rms"]}, self.folder)

    def test_a_dataset_gives_its_labels_records_and_lines(self):
        dataset = bewley.Dataset(self.folder)
        self.assertEqual((len(dataset), list(dataset.labels["true_km"])), (4, [20, 41, 55, 70]))
        found = bewley.locate(dataset.records(2)["local"], line=dataset.line(2), method="wavelet")
        self.assertAlmostEqual(found.distance_km, self.done.results["estimate_km"][4], places=9)
        with self.assertRaisesRegex(bewley.InputError, "0 to 3"):
            dataset.records(-1)

    @needs("pandas", "xarray")
    def test_pandas_and_xarray(self):
        frame = self.done.to_pandas()
        self.assertEqual(list(frame[frame.method == "takagi"].case), [0, 1, 2, 3])
        features = self.done.to_pandas("features")
        self.assertEqual((features.shape, features.index.name), ((4, 12), "case"))
        self.assertEqual(self.done.to_pandas("labels").true_km[3], 70)
        self.assertEqual(self.done.dataset.to_pandas()["fault.distance"][1], 41e3)
        scores = bewley.score(self.done, self.folder / "scores",
                              [frame[frame.method == "wavelet"][["case", "estimate_km"]]])
        np.testing.assert_allclose(scores.results["error_km"], frame.error_km[::2], atol=1e-9)
        errors = self.done.to_xarray().estimate_km.sel(locator="wavelet", case=2)
        self.assertAlmostEqual(float(errors), float(errors.true_km), delta=0.2)
        waves = self.done.dataset.to_xarray([3, 1])
        self.assertEqual(waves.heat.dims, ("case", "heat_channel", "heat_sample"))
        np.testing.assert_array_equal(waves.local.sel(case=1, channel="ib"),
                                      bewley.read(self.folder / "waveforms.h5", case=1)["ib"])
        self.assertEqual((float(waves.local_start[0]), float(waves.true_km[0])), (0.0098, 70))


if __name__ == "__main__":
    unittest.main()

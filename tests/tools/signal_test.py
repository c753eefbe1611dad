"""bewley.signal and a study's features, against PyWavelets and closed forms."""

import unittest

import bewley
import numpy as np
from bewley import signal
from processes import MANINJAU, ProgramTest, needs

WAVELETS = ["haar", *(f"db{k}" for k in range(1, 39)), *(f"sym{k}" for k in range(2, 21)),
            *(f"coif{k}" for k in range(1, 18))]
TURN = np.exp(2j * np.pi / 3)
SPEED = (1.277e-3 * 9e-9) ** -0.5  # km/s, on the thesis's line.


def wave(phasor, time, frequency):
    return (np.sqrt(2) * phasor * np.exp(2j * np.pi * frequency * time)).real


class SignalTest(unittest.TestCase):
    @needs("pywt")
    def test_every_wavelet_gives_pywavelets_coefficients(self):
        import pywt
        self.assertEqual(set(WAVELETS), {name for family in ("haar", "db", "sym", "coif")
                                         for name in pywt.wavelist(family)})
        for length in (5, 1000, 1777):
            samples = np.random.default_rng(length).normal(2, 3, length)
            for name in WAVELETS:
                np.testing.assert_allclose(signal.dwt(samples, name), pywt.dwt(samples, name),
                                           rtol=0, atol=1e-11, err_msg=name)
                if length > 5:
                    theirs = pywt.wavedec(samples, name, level=3)[:0:-1]
                    details = signal.details(samples, name, 3)
                    for ours, expected in zip(details, theirs, strict=True):
                        np.testing.assert_allclose(ours, expected, rtol=0, atol=1e-11, err_msg=name)
                    np.testing.assert_allclose(signal.energies(samples, name, 3),
                                               [np.sum(each ** 2) for each in theirs], rtol=1e-11)

    def test_every_wavelet_is_orthonormal_and_blind_to_a_constant(self):
        for name in WAVELETS:
            low, high = signal.filters(name)
            shifts = np.correlate(low, low, "full")[len(low) - 1::2]
            np.testing.assert_allclose(shifts, np.eye(len(shifts))[0], atol=1e-10, err_msg=name)
            self.assertAlmostEqual(high.sum(), 0, places=10, msg=name)

    def test_a_phasor_is_exact_at_any_rate_and_through_an_offset(self):
        phasor = 63.5e3 * np.exp(-2.1j)
        for rate, cycles in ((4000, 1), (1234.5, 1), (1e6, 1), (7680, 0.5), (960, 2)):
            time = 0.37 + np.arange(int(0.3 * rate)) / rate
            found = signal.phasors(time, wave(phasor, time, 60) + 9e3, 60, cycles)
            first = round(cycles * rate / 60) - 1
            self.assertTrue(np.isnan(found[:first]).all())
            np.testing.assert_allclose(found[first:], phasor, rtol=1e-10)

    def test_a_full_cycle_rejects_harmonics_and_follows_a_step_within_one_cycle(self):
        time = np.arange(400) / 2000
        samples = wave(np.where(time < 0.1, 3j, 8 - 2j), time, 50) + wave(2, time, 250)
        samples[300] = np.nan
        found = signal.phasors(time, samples, 50)
        np.testing.assert_allclose(found[39:200], 3j, atol=1e-12)
        np.testing.assert_allclose(found[np.r_[239:300, 340:400]], 8 - 2j, atol=1e-12)
        self.assertTrue(np.isnan(found[300:340]).all())
        window = slice(181, 221)
        fourier = np.sqrt(2) * np.mean(samples[window] * np.exp(-100j * np.pi * time[window]))
        self.assertAlmostEqual(found[220], fourier, places=12)

    def test_sequences_are_those_that_the_phases_were_made_of(self):
        zero, positive, negative = 2 - 1j, 40 + 9j, -3 + 5j
        time = np.arange(200) / 3000
        phases = [wave(zero + positive / TURN ** k + negative * TURN ** k, time, 50)
                  for k in range(3)]
        found = signal.sequences(*(signal.phasors(time, phase, 50) for phase in phases))
        np.testing.assert_allclose([part[-1] for part in found], [zero, positive, negative])
        np.testing.assert_allclose(signal.sequences(9j, 0, 0), [3j] * 3)

    def test_clarke(self):
        np.testing.assert_allclose(np.ravel(signal.clarke([5], [-2], [9])),
                                   [3 / 6 ** 0.5, -11 / 2 ** 0.5, 12 / 3 ** 0.5])

    def test_waves_arrive_as_the_lattice_diagram_says(self):
        record = bewley.simulate(MANINJAU, {"fault.kind": "BC", "fault.time": "5 ms",
                                            "local.voltage": None})["local"]
        first, *echoes = signal.arrivals(record, "voltage", bewley.Line(MANINJAU))
        self.assertAlmostEqual(first.time, 5e-3 + 30 / SPEED, delta=1e-6)
        self.assertAlmostEqual(echoes[0].time, 5e-3 + 90 / SPEED, delta=1e-6)
        self.assertLess(echoes[0].size * first.size, 0)  # The bus is open, and the fault a short.
        healthy = bewley.simulate(MANINJAU, {"fault.kind": "none"})["local"]
        self.assertEqual(signal.arrivals(healthy), [])

    def test_bad_input(self):
        slow = bewley.simulate(MANINJAU, {"local.rate": "10 kHz"})["local"]
        for call, cause in ((lambda: signal.dwt([1, 2], "sym21"), "sym2 to sym20"),
                            (lambda: signal.dwt([]), "no samples"),
                            (lambda: signal.details([1, 2], levels=0), "from 1 to 20"),
                            (lambda: signal.clarke([1], [2], [3, 4]), "equally long"),
                            (lambda: signal.phasors([0, 1, 5], [1, 2, 3], 50), "even steps"),
                            (lambda: signal.phasors(slow.time, slow["ia"], 20), "only 201"),
                            (lambda: signal.phasors(slow.time, slow["ia"], 9e3), "needs three"),
                            (lambda: signal.arrivals(slow), "100 kHz"),
                            (lambda: signal.features(slow, None, bewley.Line(MANINJAU), ["rsm"]),
                             '"rms"')):
            with self.assertRaisesRegex(bewley.InputError, cause):
                call()


class FeaturesTest(ProgramTest):
    KINDS = ["rms", "phasors", "sequences", "arrivals",
             {"kind": "wavelet-energies", "wavelet": "sym8", "levels": 2, "signal": "current"}]
    CHANGES = {"time.end": "140 ms", "fault.time": "30 ms", "local.voltage": None,
               "local.rate": "250 kHz", "local.antialias": "80 kHz", "fault.resistance": "20 ohm",
               "recorders.remote": {"bus": "B", "line": "line", "like": "local"}}

    def study(self, name, **keys):
        return bewley.study({"scenario": MANINJAU, "set": self.CHANGES, "features": self.KINDS,
                             "sweep": {"fault.kind": ["AG", "none"]}} | keys, self.folder / name)

    def test_they_are_the_values_of_the_signal_functions_and_of_the_fault_calculation(self):
        done = self.study("stepped")
        found = {name: values[0] for name, values in done.features.items()}
        records = done.dataset.records(0)
        again = signal.features(*records.values(), done.dataset.line(0), self.KINDS)
        self.assertEqual(list(again), list(found))
        np.testing.assert_allclose(list(again.values()), list(found.values()), rtol=1e-11)
        local = records["local"]
        self.assertAlmostEqual(found["local.ia.peak"] / abs(local["ia"]).max(), 1)
        self.assertAlmostEqual(found["local.vb.rms"] / np.sqrt(np.mean(local["vb"] ** 2)), 1)
        ground = signal.clarke(local["ia"], local["ib"], local["ic"]).ground
        self.assertAlmostEqual(
            found["local.i_ground.sym8_d2"] / signal.energies(ground, "sym8", 2)[1], 1)
        self.assertAlmostEqual(found["remote.v.wave_delay_s"], 32 / SPEED, delta=3e-6)
        exact = self.study("calculated", engine="phasor").features
        self.assertEqual(len(exact), 144)
        for name, values in exact.items():
            for case in (0, 1):
                self.assertAlmostEqual(done.features[name][case], values[case], msg=name,
                                       delta=200 if ".v" in name else 10)
        self.assertTrue(np.isnan(done.features["local.v.wave_size"][1]))
        self.assertEqual(list(done.labels["true_event"]), ["fault", "healthy"])

    def test_only_signals_that_are_not_recorded_get_no_column(self):
        done = self.study("short", set={"local.rate": "10 kHz", "local.line": None},
                          features=["rms", "arrivals"])
        self.assertEqual(list(done.features)[:7], [
            *(f"local.v{phase}.{figure}" for phase in "abc" for figure in ("rms", "peak")),
            "local.v.wave_size"])
        self.assertEqual([name for name in done.features if name.startswith("local.i")], [])
        self.assertIn("no case shows 8 features, such as local.v.wave_size", done.notes)
        with self.assertRaisesRegex(bewley.InputError, "same features"):
            self.study("twice", features=["rms", {"kind": "rms", "signal": "current"}])

    def test_a_record_that_is_too_slow_or_too_short_gives_the_same_names(self):
        done = self.study("rates", set={"time.end": "90 ms", "fault.time": "30 ms"}, sweep={
            "local.rate": ["10 kHz", "250 kHz"],
            "local.window": [["29 ms", "32 ms"], ["0 ms", "90 ms"]]})
        for case in range(4):
            again = signal.features(done.dataset.records(case)["local"], None,
                                    done.dataset.line(case), self.KINDS)
            self.assertEqual(list(again), list(done.features))


if __name__ == "__main__":
    unittest.main()

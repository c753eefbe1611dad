"""What only a real process shows: its files in h5py and xarray, signals and a full disk."""

import signal
import subprocess
import time
import unittest

from processes import MANINJAU, PROGRAM, SCENARIOS, THESIS, ProgramTest, limit_file_size, needs

QUICK_THESIS = (THESIS, "--set", "locators=[wavelet]")


class ProcessTest(ProgramTest):
    @needs("h5py", "xarray", "h5netcdf")
    def test_a_record_opens_in_h5py_and_xarray(self):
        import h5py
        import xarray
        self.run_program("simulate", MANINJAU, "-o", "out.h5")
        with h5py.File(self.folder / "out.h5") as file:
            self.assertEqual(file.attrs["format_version"], 1)
            self.assertIn("92 km", file.attrs["scenario"])
            self.assertEqual(list(file["local"]), ["time", "va", "vb", "vc", "ia", "ib", "ic"])
            self.assertEqual(file["local/time"].dtype, "float64")
            self.assertEqual(file["local/ia"].attrs["unit"], "A")
        with xarray.open_dataset(self.folder / "out.h5", group="local", engine="h5netcdf") as data:
            self.assertEqual(data.va.dims, ("time",))
            self.assertAlmostEqual(float(data.time[-1]), 0.02)

    @needs("xarray", "h5netcdf")
    def test_a_study_opens_in_xarray(self):
        import xarray
        self.run_program("study", *QUICK_THESIS)
        path = self.folder / "results/thesis/waveforms.h5"
        with xarray.open_dataset(path, group="local", engine="h5netcdf") as data:
            self.assertEqual(data.waveforms.dims, ("case", "channel", "sample"))
            self.assertEqual(data.waveforms.shape, (144, 6, 20001))
            self.assertEqual(int(data.waveforms.sel(case=0, channel="va").count()), 201)
        with xarray.open_dataset(path, group="cases", engine="h5netcdf") as table:
            self.assertEqual(table["fault.kind"].values[143], "lightning")
            self.assertEqual(table["fault.distance"].values[143], 60e3)

    @needs("scipy")
    def test_a_mat_file_opens_in_scipy(self):
        import scipy.io
        self.run_program("simulate", SCENARIOS / "deck/line_fault.atp", "-o", "out.mat")
        self.run_program("simulate", SCENARIOS / "deck/line_fault.atp", "-o", "out.csv")
        data = scipy.io.loadmat(self.folder / "out.mat")
        lines = (self.folder / "out.csv").read_text().splitlines()
        last = dict(zip(lines[0].split(","), map(float, lines[-1].split(","))))
        self.assertEqual(data["t"].shape, (60001, 1))
        self.assertAlmostEqual(data["vSENDA"][-1, 0] / last["v:SENDA"], 1)
        self.assertAlmostEqual(data["iBUSB_SENDB"][-1, 0] / last["i:BUSB-SENDB"], 1)

    def test_a_full_disk_leaves_earlier_results_whole(self):
        for arguments in (["simulate", MANINJAU, "-o", "out.h5"],
                          ["simulate", MANINJAU, "-o", "out.csv"],
                          ["study", *QUICK_THESIS, "--overwrite"]):
            self.run_program(*arguments)
            before = self.files()
            done = self.run_program(*arguments, status=2, preexec_fn=limit_file_size(100_000))
            self.assertIn("cannot be written", done.stderr)
            self.assertTrue(self.files() == before)

    def test_an_interrupt_leaves_earlier_results_whole_and_says_how_to_go_on(self):
        self.run_program("study", *QUICK_THESIS, "-o", "out")
        before = self.files()
        arguments = ["study", SCENARIOS / "robustness.yaml", "-o", "out", "--overwrite",
                     "--set", "samples=100000"]
        with subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, stderr=subprocess.PIPE,
                              text=True) as process:
            self.assertIn("100000 cases to run, taking up to about", process.stderr.readline())
            while process.poll() is None and not list(self.folder.glob("out/parts/*.journal")):
                time.sleep(0.01)
            process.send_signal(signal.SIGTERM)
            self.assertIn("--resume", process.stderr.read())
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assertTrue(self.files() == before)


if __name__ == "__main__":
    unittest.main()

"""HDF5 and MAT files, as other programs write and read them, and as disks damage them."""

import json
import unittest

from processes import MANINJAU, ROOT, ProgramTest, limit_file_size, needs

RECORDS = ROOT / "tests/data/records"
STUDY = f"scenario: {MANINJAU}\nsweep: {{fault.distance: {{from: 9 km, to: 80 km, count: 6}}}}\n"


class StoredTest(ProgramTest):
    def channels(self, *arguments):
        info = json.loads(self.run_program("info", *arguments, "--json").stdout)
        return {channel["name"]: channel for channel in info["channels"]}

    def damage(self, name, offset):
        data = bytearray((self.folder / name).read_bytes())
        data[offset] ^= 0x10
        (self.folder / "damaged.h5").write_bytes(data)

    def test_packed_numbers_are_unpacked(self):
        self.assertAlmostEqual(self.channels(RECORDS / "hdf5-packed/x3.h5")["ia"]["least"], -2586.9)

    @needs("h5py")
    def test_the_attributes_of_netcdf_are_obeyed_or_refused(self):
        import h5py
        with h5py.File(self.folder / "own.h5", "w") as file:
            file["local/time"] = [0, 250, 500]
            file["local/time"].attrs["units"] = "microseconds since 2024-03-01 12:00:00"
            file["local/va"] = [10, -999, 30]
            file["local/va"].attrs.update(units="kV", scale_factor=0.5, add_offset=2,
                                          _FillValue=-999)
        info = json.loads(self.run_program("info", "own.h5", "--json").stdout)
        self.assertEqual((info["last_s"], info["start"]), (0.0005, "2024-03-01 12:00:00.000000"))
        self.assertEqual([info["channels"][0][key]
                          for key in ("unit", "least", "greatest", "missing")],
                         ["V", 7000, 17000, 1])
        for place, name, text in (("local", "trigger", "noon"), ("local/va", "side", "low"),
                                  ("local/time", "units", "cycles"), ("local/va", "skew", "some")):
            (self.folder / "bad.h5").write_bytes((self.folder / "own.h5").read_bytes())
            with h5py.File(self.folder / "bad.h5", "a") as file:
                file[place].attrs[name] = text
            message = self.run_program("info", "bad.h5", status=2).stderr
            self.assertIn(name if name == "skew" else text, message)

    @needs("h5py")
    def test_every_array_of_numbers_has_a_checksum_and_damage_is_refused(self):
        import h5py
        self.run_program("simulate", MANINJAU, "-o", "record.h5")
        (self.folder / "study.yaml").write_text(STUDY)
        self.run_program("study", "study.yaml", "-o", "plain")
        self.run_program("study", "study.yaml", "-o", "packed", "--set", "compression=1")
        for name, array, flags in (("record.h5", "local/ia", ()), ("record.h5", "local/time", ()),
                                   ("plain/waveforms.h5", "local/waveforms", ("--case", "0")),
                                   ("plain/waveforms.h5", "local/rate", ("--case", "0")),
                                   ("packed/waveforms.h5", "local/waveforms", ("--case", "0"))):
            with self.subTest(name=name, array=array), h5py.File(self.folder / name) as file:
                numeric = []
                file.visititems(lambda _, each: numeric.append(each) if isinstance(
                    each, h5py.Dataset) and each.dtype.kind != "O" else None)
                for each in numeric:
                    self.assertTrue(each.fletcher32, each.name)
                    self.assertEqual(each[...].shape, each.shape)  # HDF5 itself tests the sums.
                chunk = file[array].id.get_chunk_info_by_coord((0,) * file[array].ndim)
                self.damage(name, chunk.byte_offset + chunk.size // 2)
                self.assertIn("damaged.h5: it is damaged",
                              self.run_program("info", "damaged.h5", *flags, status=2).stderr)

    def test_a_record_may_have_thousands_of_channels(self):
        names = [f"c{k}" for k in range(4200)]
        rows = [",".join([str(time), *map(str, range(4200))]) for time in (0, 1)]
        (self.folder / "wide.csv").write_text("\n".join(["time," + ",".join(names), *rows]))
        self.run_program("convert", "wide.csv", "wide.h5")
        channels = self.channels("wide.h5")
        self.assertEqual((list(channels), channels["c4199"]["least"]), (names, 4199))

    def test_a_full_disk_gives_one_line_from_any_thread(self):
        (self.folder / "study.yaml").write_text(STUDY)
        for size in (200_000, 700_000, 1_500_000):
            done = self.run_program("study", "study.yaml", "-o", "out", "--overwrite",
                                    "--jobs", "4",
                                    "--lanes", "1", status=2, preexec_fn=limit_file_size(size))
            self.assertIn("cannot be written", done.stderr)
            self.assertNotIn("HDF5-DIAG", done.stderr)

    @needs("scipy")
    def test_a_mat_file_keeps_true_names_and_has_no_keyword_as_a_variable(self):
        import scipy.io
        self.run_program("convert", RECORDS / "mat-names/kw.csv", "out.mat")
        table = scipy.io.loadmat(self.folder / "out.mat")["channels"]
        variables = {row[1][0]: row[0][0] for row in table}
        self.assertEqual(list(variables), ["time", "end", "Ток А", "Ток Б", "x", "if"])
        self.assertEqual((variables["end"], variables["if"]), ("xEnd", "xIf"))
        self.assertEqual(len(set(variables.values())), 6)


if __name__ == "__main__":
    unittest.main()

"""The lint's check of what the source files include."""

import subprocess
import sys
import unittest

from processes import ROOT, ProgramTest


class LayersTest(ProgramTest):
    def faults(self, *includes):
        for file, header in includes:
            (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / file).write_text(f"#include {header}\n")
        done = subprocess.run([sys.executable, ROOT / "tools/layers.py", self.folder],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr

    def test_includes_that_go_one_way_pass(self):
        self.assertEqual(self.faults(("solver/a/x.cpp", '"solver/b/y.hpp"'),
                                     ("solver/b/y.hpp", '"records/record.hpp"'),
                                     ("records/system/z.cpp", "<unistd.h>")), "")

    def test_two_folders_may_not_include_each_other(self):
        self.assertIn("solver/a -> solver/b", self.faults(("solver/a/x.cpp", '"solver/b/y.hpp"'),
                                                          ("solver/b/y.cpp", '"solver/a/x.hpp"')))

    def test_a_longer_cycle_through_a_parent_folder_is_found(self):
        self.assertIn("include each other", self.faults(("models/x.hpp", '"models/a/y.hpp"'),
                                                        ("models/a/y.hpp", '"models/b/c/z.hpp"'),
                                                        ("models/b/w.hpp", '"models/x.hpp"')))

    def test_a_locator_may_not_reach_the_simulator(self):
        self.assertIn("locators/ may not include",
                      self.faults(("locators/x.cpp", '"simulation/scenario/network.hpp"')))

    def test_system_headers_belong_to_one_folder(self):
        self.assertIn("only records/system/", self.faults(("reports/x.cpp", "<sys/wait.h>")))


if __name__ == "__main__":
    unittest.main()

"""Runs the manual's examples in order, each page in a folder of its own."""

import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from processes import MANINJAU, PROGRAM, ROOT, SCENARIOS, ProgramTest, needs

# These build, install, test or benchmark.
NOT_RUN = re.compile(r"tools/(run +#|benchmark|sanitize)|cmake|build/tests|BEWLEY_TEST_DATA")
SHORTER = {"tools/run ": "bewley ", "samples=50000": "samples=64", "-n 64": "-n 2"}

OF_MODULE = ("python", "own-method", "signals")

# Stands in for Slurm, with an array of three.
SHELL = """
set -e
python3() { "$PYTHON" "$@"; }
mpirun() { if [[ $BEWLEY_MPIEXEC ]]; then "$BEWLEY_MPIEXEC" "$@"; fi; }
sbatch() {
  if [[ $2 == --wrap ]]; then sh -c "$3"; return; fi
  rm -r big
  for task in 1 2 3; do
    SLURM_CPUS_PER_TASK=1 SLURM_ARRAY_TASK_COUNT=3 SLURM_ARRAY_TASK_ID=$task sh "$2" || return
  done
}
"""

RECORDS = """
bewley simulate scenarios/substations.yaml -o ends.h5
bewley convert ends.h5:local -o local.cfg --frequency 60
bewley convert ends.h5:remote -o remote.cfg --frequency 60
cp scenarios/substations.yaml line.yaml
"""
FOLDER = """
mkdir records lines
bewley simulate scenarios/lines/networks/compensated.yaml -o ends.h5
bewley convert ends.h5:local -o records/local.cfg --frequency 50
bewley convert ends.h5:remote -o records/remote.cfg --frequency 50
cp scenarios/lines/networks/compensated.yaml lines
"""
FAULT = "bewley simulate scenarios/maninjau.yaml -o fault.h5\n"

# What a page takes its reader to have.
GIVEN = {
    "README": RECORDS + FOLDER.replace("ends.h5", "other.h5"),
    "atp": "cp scenarios/deck/line_fault.* . && cp line_fault.atp case.atp",
    "calibrating": """
        mkdir records
        bewley simulate scenarios/field/substations.yaml -o ends.h5 --set fault.distance=31km
        bewley convert ends.h5:local -o records/local.cfg --frequency 50
        bewley convert ends.h5:remote -o records/remote.cfg --frequency 50
        printf 'frequency: 50 Hz\\nlength: 92 km\\nz1: 10.8+36.9j ohm\\n' > line.yaml""",
    "events": FOLDER,
    "feeders": """
        sed -E 's/^(  robusta.*)sections.csv, loads: loads.csv/\\1robusta.csv/' \\
          scenarios/robusta/network.yaml > scenario.yaml
        cp scenarios/robusta/sections.csv robusta.csv
        bewley simulate scenario.yaml -o relay.cfg
        printf 'from,to,length_km,r1_ohm_per_km,x1_ohm_per_km,r0_ohm_per_km,x0_ohm_per_km
        head,farm,6,0.3,0.4,0.5,1.4' > sections.csv
        printf 'bus,p_kW,q_kvar\\nfarm,300,100' > loads.csv""",
    "figures": "cp scenarios/maninjau.yaml .",
    "files": FAULT + "bewley convert fault.h5 -o relay.cfg --frequency 50",
    "locating": RECORDS,
    "long-runs": "bewley init thesis && mv thesis.yaml big.yaml",
    "sensitivity": "cp scenarios/substations.yaml .",
    "studies": "cp scenarios/maninjau.yaml .",
    "training": "bewley simulate scenarios/cilegon/network.yaml -o fault.h5",
}

# The file that a page's YAML completes, and the key that it lies under.
STUDY = f"scenario: {MANINJAU}\nlocators: [wavelet]\n"
AROUND = {
    "datasets": (STUDY + "sweep: {fault.kind: [AG, BC]}", None),
    "fault-models": (MANINJAU.read_text(), "components"),
    "feeders": ("""frequency: 50 Hz
time: {step: 50 us, end: 0.1 s}
components: {grid: {type: source, bus: A, voltage: 20 kV, z1: 0.1+1j ohm}}
recorders: {local: {bus: A, line: village}}""", "components"),
    "relays": ((SCENARIOS / "semanu/before.yaml").read_text(), None),
    "sensitivity": (STUDY + "sweep: {fault.distance: {uniform: [9 km, 80 km]}}\nsamples: 4", None),
    "studies": (STUDY + """samples: 4
set: {components.breaker: {type: breaker, from: A, to: C, closed: false},
      components.bank: {type: capacitor, from: C, capacitance: 2 uF}}""", None),
}


@needs("yaml", "h5py", "xarray", "h5netcdf")
@unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
class ManualTest(ProgramTest):
    def call(self, *command):
        variables = {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}",
                     "PYTHON": sys.executable, "OMPI_ALLOW_RUN_AS_ROOT": "1",
                     "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                     "OMPI_MCA_rmaps_base_oversubscribe": "1"}
        done = subprocess.run(command, cwd=self.here, capture_output=True, text=True,
                              env=os.environ | variables)
        self.assertEqual(done.returncode, 0, f"{command[-1]}\n{done.stdout}{done.stderr}")
        return done.stdout

    def check_yaml(self, page, text):
        import yaml
        if page in AROUND and not text.startswith("format:"):
            around, key = AROUND[page]
            whole = yaml.safe_load(around)
            (whole[key] if key else whole).update(yaml.safe_load(text))
            text = yaml.safe_dump(whole, sort_keys=False)
        (self.here / "study.yaml").write_text(text)
        self.call("bewley", "check", "study.yaml")

    def run_example(self, page, language, text):
        if language == "yaml":
            self.check_yaml(page, text)
        elif language == "python":
            self.call(sys.executable, "-c", text)
        elif text.startswith("#!"):
            (self.here / re.search(r"# (\S+\.sh)", text)[1]).write_text(text)
        else:
            for long, short in SHORTER.items():
                text = text.replace(long, short)
            return self.call("bash", "-c", SHELL + text)

    def run_page(self, path):
        self.here = self.folder / path.stem
        self.here.mkdir()
        for name in ("scenarios", "docs"):
            (self.here / name).symlink_to(ROOT / name)
        self.call("bash", "-ec", GIVEN.get(path.stem, ""))
        examples = re.findall(r"```(sh|python|yaml)\n(.*?)```", path.read_text(), re.S)
        return [self.run_example(path.stem, language, text) for language, text in examples
                if not NOT_RUN.match(text)]

    def test_every_page(self):
        examples = 0
        for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
            if path.stem not in OF_MODULE:
                with self.subTest(path.name):
                    examples += len(self.run_page(path))
                    shutil.rmtree(self.here)
        self.assertGreater(examples, 40)

    @needs("bewley")
    def test_python_and_its_model(self):
        score = re.search(r"test: ([\d.]+)%", self.run_page(ROOT / "docs/python.md")[-1])
        self.assertGreater(float(score[1]), 80)  # The commonest class is 30 %.

    @needs("bewley")
    def test_signals(self):
        self.assertEqual(len(self.run_page(ROOT / "docs/signals.md")), 2)

    @needs("bewley", "sklearn", "pandas")
    def test_a_paper_in_one_script(self):
        self.assertLess(len((ROOT / "docs/examples/paper.py").read_text().splitlines()), 60)
        self.run_page(ROOT / "docs/own-method.md")
        rows = [line.split(" & ") for line in (self.here / "errors.tex").read_text().splitlines()]
        figures = {row[0]: [float(cell) for cell in row[1:4]] for row in rows[6:10]}
        self.assertEqual(list(figures),
                         ["Neural network", "Takagi", "Wavelet peaks", "Fitted simulation"])
        for faults, located, mean_error in figures.values():
            self.assertAlmostEqual(faults, 0.15 * 512, delta=3)
            self.assertGreater(located, 90)
            self.assertLess(mean_error, 10)  # The middle of the line would be off by 24 %.
        for name in ("distribution.pdf", "resistance.pdf"):
            self.assertRegex((self.here / name).read_bytes(), rb"MediaBox \[ 0 0 249 ")


class LinksTest(unittest.TestCase):
    def test_each_link_leads_somewhere(self):
        for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            prose = re.sub(r"(?s)```.*?```", "", path.read_text())
            for file, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
                target = path.parent / file if file else path
                self.assertTrue(target.exists(), f"{path}: {file}")
                if heading:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(heading, [re.sub(r"[^\w -]", "", each).replace(" ", "-")
                                            for each in headings], path)


if __name__ == "__main__":
    unittest.main()

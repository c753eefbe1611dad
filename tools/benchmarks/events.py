"""Times `bewley events` on folders of two sizes, and checks it on the public field records."""

import csv
import datetime
import json
import os
import random
import shutil
import subprocess
from pathlib import Path

from timing import SCENARIOS, Bench, Command, report

FEW_EVENTS = 100


def fill_folder(folder: Path, template: Path, events: int) -> Path:
    """One fault again and again, seven hours apart."""
    folder.mkdir()
    for event in range(events):
        time = datetime.datetime(2020, 1, 1) + datetime.timedelta(hours=7 * event, seconds=event)
        for end in ("local", "remote"):
            text = (template / f"fault.{end}.cfg").read_text()
            (folder / f"{event}{end[0]}.cfg").write_text(
                text.replace("01/01/2000,00:00:00", f"{time:%d/%m/%Y,%H:%M:%S}"))
            shutil.copy(template / f"fault.{end}.dat", folder / f"{event}{end[0]}.dat")
    return folder


def scaling(bench: Bench) -> None:
    scenario = SCENARIOS / "lines/networks/compensated.yaml"
    subprocess.run([bench.program, "simulate", scenario, "-o", bench.folder / "fault.cfg"],
                   check=True, capture_output=True)
    alone = Bench(bench.program, bench.rounds, bench.folder)  # Another commit may lack the command.

    def command(events: int) -> Command:
        folder = fill_folder(bench.folder / str(events), bench.folder, events)
        return [bench.program, "events", folder, "--lines", scenario, "-j", "1"]

    few, many = alone.compare(command(FEW_EVENTS), command(10 * FEW_EVENTS))
    report(f"Folders of {2 * FEW_EVENTS} and {20 * FEW_EVENTS} records",
           f"{few.seconds:.2f} s and {many.seconds:.2f} s: {many.seconds / few.seconds:.1f} times; "
           f"{few.megabytes:.0f} MB and {many.megabytes:.0f} MB",
           "at most 11", many.seconds <= 11 * few.seconds)


def flatten(field: Path, flat: Path) -> dict[str, Path]:
    """Gives the files meaningless names, and returns the original of each record."""
    flat.mkdir()
    names: dict[Path, str] = {}
    originals = {}
    numbers = random.Random(1)
    for file in sorted(field.glob("*/*")):
        ending = file.suffix.lower()
        if ending != ".yaml":
            name = names.setdefault(file.with_suffix(""), f"{numbers.getrandbits(32):08x}")
            shutil.copy(file, flat / (name + file.suffix))
            originals[name + file.suffix] = file
    return originals


def located(program: Path, records: list[Path], line: Path) -> tuple[str, float | None]:
    """`records` has the local end first."""
    waves = [record for record in records if "_tw" in record.stem]
    slow = [record for record in records if record not in waves]
    more: list[str | Path] = ["--oscillography", *slow] if waves and slow else []
    answer = json.loads(subprocess.run([program, "locate", *(waves or slow), *more, "--line", line,
                                        "--json"], capture_output=True).stdout)
    return answer["status"], answer["distance_km"]


def field_folder(bench: Bench) -> None:
    """The stations' names in these records are made anonymous, and do not tell the lines apart. So
    the folder is sorted once for each line file, and the rows of that line are compared."""
    what = "The field records in one folder, against locate"
    if "BEWLEY_TEST_DATA" not in os.environ:
        report(what, "skipped: BEWLEY_TEST_DATA is not set")
        return
    field = Path(os.environ["BEWLEY_TEST_DATA"]).resolve() / "field"
    originals = flatten(field, bench.folder / "flat")
    lines = []
    for line in sorted(field.glob("*/line.yaml")):
        subprocess.run([bench.program, "events", bench.folder / "flat", "--lines", line,
                        "-o", bench.folder / "events"], check=True, capture_output=True)
        with (bench.folder / "events/events.csv").open(newline="") as file:
            rows = list(csv.DictReader(file))
        for row in rows:
            records = [originals[name] for name in row["records"].split("; ")]
            if all(record.parent != line.parent for record in records):
                continue
            used = [originals[name] for name in row["records"].split("; ")
                    if f"{name} is not used" not in row["notes"]]
            first = next((file for name, file in originals.items()
                          if Path(name).stem == row["from"]), used[0]).stem[:5]
            used.sort(key=lambda record: not record.stem.startswith(first))
            status, distance = located(bench.program, used, line)
            is_same = status == row["status"] and abs(
                (distance or 0) - float(row["distance_km"] or 0)) < 0.001
            names = " ".join(sorted(str(record.relative_to(field)) for record in records))
            lines.append(f"{'same' if is_same else 'DIFFERENT':10}{row['status']:10}"
                         f"{row['distance_km'][:7]:8}from {first:6}{names}")
    report(what, "\n    ".join(lines))

"""Times whole processes, taking turns."""

import hashlib
import os
import shutil
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Sequence

HERE = Path(__file__).resolve().parent
SCENARIOS = HERE.parents[1] / "scenarios"

Command = Sequence[str | Path]


@dataclass
class Cost:
    seconds: float
    megabytes: float  # Of memory, at the most.
    written: float  # Megabytes.
    table: bytes  # The digest of a study's results.


@dataclass
class Bench:
    program: Path
    rounds: int
    folder: Path
    other: Path | None = None  # The program of another commit.
    comparisons: list[str] = field(default_factory=list)  # With that program, not yet printed.

    def run(self, command: Command, cores: int = 1) -> Cost:
        """In a fresh folder, which is removed after the clock has stopped."""
        place = self.folder / "run"
        place.mkdir()
        all_cores = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(all_cores)[-cores:])  # The command inherits it.
        with (self.folder / "log.txt").open("w+") as log:
            start = time.perf_counter()
            process = subprocess.Popen(command, cwd=place, stdin=subprocess.DEVNULL, stdout=log,
                                       stderr=log)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != 0:
                log.seek(0)
                sys.exit(f"{' '.join(map(str, command))} failed:\n{log.read()}")
        os.sched_setaffinity(0, all_cores)
        written = sum(path.stat().st_size for path in place.rglob("*") if path.is_file())
        table = b"".join(digest(path) for path in place.rglob("results.csv"))
        shutil.rmtree(place)
        return Cost(seconds, usage.ru_maxrss * 1024 / 1e6, written / 1e6, table)

    def compare(self, *commands: Command, cores: int = 1) -> list[Cost]:
        """Median times. The commands take turns, so that all meet the same load on the machine.

        If there is another program, it takes a turn after each command of ours.
        """
        turns: list[Command] = []
        places = []
        for command in commands:
            places.append(len(turns))
            turns.append(command)
            if self.other and command[0] == self.program:
                turns.append([self.other, *command[1:]])
        for program in filter(None, (self.program, self.other)):
            self.run([program, "--version"])  # Brings it into memory.
        rounds = [[self.run(command, cores) for command in turns] for _ in range(self.rounds)]
        medians = [Cost(statistics.median(cost.seconds for cost in costs),
                        max(cost.megabytes for cost in costs), costs[0].written, costs[0].table)
                   for costs in zip(*rounds)]
        for command, ours, theirs in zip(turns[1:], medians, medians[1:]):
            if command[0] == self.other:
                words = " ".join(word.name if isinstance(word, Path) else word
                                 for word in command[1:])
                self.comparisons.append(
                    f"{words}: {ours.seconds:.3f} s against {theirs.seconds:.3f} s, "
                    f"{theirs.seconds / ours.seconds:.2f} times as fast; "
                    f"{ours.megabytes:.0f} MB against {theirs.megabytes:.0f} MB")
        return [medians[place] for place in places]

    def write(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name


def digest(path: Path) -> bytes:
    """Not the text: a command's memory is counted from that of the process that starts it."""
    total = hashlib.sha256()
    with path.open("rb") as file:
        for line in file:
            total.update(line)
    return total.digest()


def ngspice() -> Command:
    return ["ngspice", "-b", "-r", "out.raw", HERE / "maninjau.cir"]


NGSPICE_STEPS = 200_000


def report(what: str, figure: str, target: str = "", is_met: bool = True) -> None:
    verdict = f"; target {target}: {'met' if is_met else 'MISSED'}" if target else ""
    print(f"{what}\n    {figure}{verdict}", flush=True)

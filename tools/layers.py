"""Checks what the source files include: the layers, cycles of folders, and system headers."""

import graphlib
import re
import sys
from collections import defaultdict
from pathlib import Path

# What each top-level folder may use. It may also use all that those folders use.
USES: dict[str, list[str]] = {
    "records": [],
    "solver": ["records"],
    "models": ["solver"],
    "atp": ["models"],
    "simulation": ["atp"],
    "locators": ["records"],
    "studies": ["simulation", "locators"],
    "reports": ["studies"],
    "tools": ["reports"],
}
SYSTEM_FOLDER = "records/system"
SYSTEM_HEADER = re.compile(r"sys/.*|(unistd|fcntl|dlfcn|spawn|signal|malloc|poll|pthread|dirent"
                           r"|termios|sched|windows)\.h|csignal")


def reach(layer: str) -> set[str]:
    return {layer}.union(*map(reach, USES[layer]))


def find_faults(root: Path) -> list[str]:
    faults = []
    # For each depth, the folders cut off at that depth, and what they include.
    graphs: dict[int, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for path in sorted(file for layer in USES for file in (root / layer).rglob("*.[ch]pp")):
        name = path.relative_to(root)
        for mark, header in re.findall(r'(?m)^\s*#\s*include\s*([<"])(.*?)[>"]', path.read_text()):
            if mark == "<":
                if SYSTEM_HEADER.fullmatch(header) and str(name.parent) != SYSTEM_FOLDER:
                    faults.append(f"{name}: only {SYSTEM_FOLDER}/ may include <{header}>")
                continue
            if Path(header).parts[0] not in reach(name.parts[0]):
                faults.append(f"{name}: {name.parts[0]}/ may not include {header}")
            for depth in range(1, 6):
                user, used = ("/".join(file.parent.parts[:depth]) for file in (name, Path(header)))
                if user != used:
                    graphs[depth][user].add(used)
    for graph in graphs.values():
        try:
            graphlib.TopologicalSorter(graph).prepare()
        except graphlib.CycleError as error:
            faults.append(f"these folders include each other: {' -> '.join(error.args[1][::-1])}")
            break
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(Path(sys.argv[1]))) or None)

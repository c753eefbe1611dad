"""Electromagnetic transients on power lines, and fault location.

A scenario, line or study is a file's path, or a dict with the file's keys. Quantities are text with
units, as "30 km". Other threads run while these functions work.
"""

import json
import os
from typing import Any, Mapping, Sequence

from . import _core, signal
from ._dataset import Dataset
from ._inputs import File, InputError, Source, changes_of, count_of, source_of
from ._line import Line
from ._locators import Estimate
from ._printing import plot, table
from ._results import Location, Record, read
from ._study import Study, load, score, study

__all__ = ["Dataset", "Estimate", "InputError", "Line", "Location", "Record", "Study", "load",
           "locate", "plot", "read", "score", "signal", "simulate", "study", "table"]
__version__ = _core.version()


def simulate(scenario: Source, set: Mapping[str, Any] | None = None, *, case: int | None = None,
             output: File | None = None) -> dict[str, Record]:
    """Runs a scenario, an ATP deck or one `case` of a study, and gives each recorder's record.

    `set` changes values, as {"fault.distance": "46 km"}. `output` saves the records as well.
    """
    records = _core.simulate(*source_of(scenario), changes_of(set), count_of("case", case),
                             None if output is None else os.fsencode(output))
    return {record.name(): Record._of(record) for record in records}


def locate(local: Record | File, remote: Record | File | None = None, *others: Record | File,
           line: Source | Line, oscillography: Sequence[Record | File] = (),
           case: int | None = None, from_far_end: bool = False,
           **settings: File | int | None) -> Location:
    """Finds the fault. No answer is a `status`, and not an exception.

    `others` are from the ends of branches, or from the parallel circuit. `settings` are the
    command's flags: method, signal, wavelet, level, sequence, model, force, voltages, currents,
    remote_voltages, remote_currents, parallel_currents, towers, geojson and report. `case` picks
    from a study's files.
    """
    def record(given: Record | File) -> _core.Record:
        return (given if isinstance(given, Record) else read(given, case=case))._record

    texts = {name: os.fsencode(value if isinstance(value, os.PathLike) else str(value))
             for name, value in settings.items() if value is not None}
    known, source = (line._line, (b"", None)) if isinstance(line, Line) else (None, source_of(line))
    found, text = _core.locate(
        record(local), known, *source, None if remote is None else record(remote),
        [record(each) for each in others], [record(each) for each in oscillography], texts,
        from_far_end, count_of("case", case))
    return Location._of(json.loads(found), text)

"""Electromagnetic transients on power lines, and fault location.

A scenario, line or study is a file's path, or a dict with the file's keys. Quantities are text with
units, as "30 km". Other threads run while these functions work.
"""

import json
import os
from pathlib import Path
from typing import Any, Mapping, Sequence

from . import _core
from ._inputs import File, InputError, Source, changes_of, count_of, source_of
from ._results import Location, Record, Study

__all__ = ["InputError", "Location", "Record", "Study", "locate", "read", "simulate", "study"]
__version__ = _core.version()


def simulate(scenario: Source, set: Mapping[str, Any] | None = None, *, case: int | None = None,
             output: File | None = None) -> dict[str, Record]:
    """Runs a scenario, an ATP deck or one `case` of a study, and gives each recorder's record.

    `set` changes values, as {"fault.distance": "46 km"}. `output` saves the records as well.
    """
    records = _core.simulate(*source_of(scenario), changes_of(set), count_of("case", case),
                             None if output is None else os.fsencode(output))
    return {record.name(): Record._of(record) for record in records}


def read(file: File, recorder: str | None = None, *, case: int | None = None, encoding: str = "",
         partial: bool = False, vt_ratio: str | None = None, ct_ratio: str | None = None,
         time_column: str | int | None = None, rate: str | float | None = None,
         units: str | None = None) -> Record:
    """Reads COMTRADE, PL4, HDF5 or a table of samples. The keywords are the command's flags."""
    address = os.fsencode(file) + (b"" if recorder is None else b":" + recorder.encode())
    return Record._of(
        _core.read(address, count_of("case", case), encoding, partial, vt_ratio, ct_ratio,
                   None if time_column is None else str(time_column),
                   None if rate is None else str(rate), units))


def locate(local: Record | File, remote: Record | File | None = None, *, line: Source,
           oscillography: Sequence[Record | File] = (), case: int | None = None,
           from_far_end: bool = False, **settings: File | int | None) -> Location:
    """Finds the fault. No answer is a `status`, and not an exception.

    `settings` are the command's flags: method, signal, wavelet, level, sequence, model, voltages,
    currents, remote_voltages, remote_currents and report. `case` picks from a study's files.
    """
    def record(given: Record | File) -> _core.Record:
        return (given if isinstance(given, Record) else read(given, case=case))._record

    texts = {name: os.fsencode(value if isinstance(value, os.PathLike) else str(value))
             for name, value in settings.items() if value is not None}
    found, text = _core.locate(
        record(local), *source_of(line), None if remote is None else record(remote),
        [record(each) for each in oscillography], texts, from_far_end, count_of("case", case))
    return Location._of(json.loads(found), text)


def study(study: Source, folder: File, set: Mapping[str, Any] | None = None, *,
          jobs: int | None = None, resume: bool = False, overwrite: bool = False) -> Study:
    """Runs a study into `folder`. After Ctrl-C, `resume` goes on.

    A case that fails is a row with the status "failed".
    """
    text, notes = _core.study(*source_of(study), os.fsencode(folder), changes_of(set),
                              count_of("jobs", jobs), resume, overwrite)
    return Study(Path(folder).absolute(), text, notes)

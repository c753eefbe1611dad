"""Figures and tables for a paper."""

import os
import warnings
from typing import Any, Mapping, Sequence

from . import _core
from ._inputs import File, InputError, Source, changes_of, count_of, source_of
from ._line import Line
from ._results import Record, read


def _flags(settings: Mapping[str, Any]) -> dict[str, list[str]]:
    """A mapping gives conditions or new names. A `from` is written `from_`."""
    flags = {}
    for name, value in settings.items():
        if isinstance(value, Mapping):
            items = (changes_of(value) if name == "where"
                     else [f"{key}={item}" for key, item in value.items()])
        elif isinstance(value, (list, tuple)):
            items = [str(item) for item in value]
        else:
            items = [] if value is None else [str(value)]
        flags[name.rstrip("_")] = items
    return flags


def plot(source: File | Record | Sequence[File | Record] | dict[str, Record], output: File, *,
         line: Source | Line | None = None, case: int | None = None, **settings: Any) -> None:
    """Draws a study's results, or records, as a .pdf, .svg or .png file. It needs gnuplot.

    `settings` are the command's flags: kind, width, height, title, xlabel and ylabel; for results
    by, methods, split, where, of, bins, statistic and scale; for records channels, from_, to,
    signal, wavelet, level and method. `methods` may map names to those to print, and `where` maps
    keys to values. A lattice diagram needs the `line`.
    """
    if isinstance(source, (str, os.PathLike)) and _core.names_results(os.fsencode(source)):
        return _core.plot_results(os.fsencode(source), os.fsencode(output), _flags(settings))
    given: Sequence[File | Record]
    if isinstance(source, (str, os.PathLike, Record)):
        given = [source]
    else:
        given = list(source.values()) if isinstance(source, dict) else source
    if not given:
        raise InputError("there is no record to draw")
    records = [(each if isinstance(each, Record) else read(each, case=case))._record
               for each in given]
    known = line._line if isinstance(line, Line) else None
    path, text = (None, None) if line is None or isinstance(line, Line) else source_of(line)
    if notes := _core.plot_records(records, known, path, text, count_of("case", case),
                                   os.fsencode(output), _flags(settings)):
        warnings.warn(notes.strip(), stacklevel=2)


def table(results: File, output: File | None = None, **settings: Any) -> str:
    """Compares a study's locators. It gives the table's text, and saves it as .tex, .md or .csv.

    `settings` are the command's flags: kind, by, methods, split, where, of and bins.
    """
    return _core.table(os.fsencode(results), None if output is None else os.fsencode(output),
                       _flags(settings))

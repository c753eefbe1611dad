"""A study's CSV files as columns, and the libraries that take them further."""

import csv
import importlib
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._inputs import InputError

Columns = dict[str, NDArray[Any]]

_TEXT = ("method", "reason", "found_kind", "candidates_km", "true_event", "true_kind")


def read_columns(path: Path) -> Columns:
    """Numbers with NaN for none, or else text."""
    try:
        with path.open(newline="", encoding="utf-8") as file:
            csv.field_size_limit(max(csv.field_size_limit(), 2**30))  # A traceback may be long.
            columns = list(zip(*csv.reader(file)))
    except FileNotFoundError:
        raise InputError(f"{path.parent}: this study has no {path.name}") from None
    return {_unguarded(name): _column(name, cells) for name, *cells in columns}


def optional_module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"this needs {name}, which cannot be imported; "
                                  f"`pip install {name}` installs it", name=name) from error


def _unguarded(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return cell[1:] if re.match(r"'['\s]*[-=+@].", cell) else cell


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    if name == "case":
        return np.array([int(cell) for cell in cells])
    if name not in _TEXT:
        try:
            return np.array([np.nan if cell in ("", "none") else float(cell) for cell in cells])
        except ValueError:
            pass
    return np.array([_unguarded(cell) for cell in cells], dtype=object)

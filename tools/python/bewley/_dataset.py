"""A study's saved waveforms."""

import os
from functools import cached_property
from pathlib import Path
from typing import Any, Iterable

import numpy as np

from . import _core
from ._inputs import File, InputError
from ._line import Line
from ._results import Record
from ._tables import Columns, optional_module


class Dataset:
    """The waveforms and the labels of a study's cases. Waveforms are read only when asked for."""

    def __init__(self, path: File) -> None:
        """From a study's folder, or its waveforms.h5."""
        self._file = _core.Dataset(os.fsencode(path))
        self.path = Path(os.fsdecode(self._file.path())).absolute()

    def __len__(self) -> int:
        return self._file.cases()

    def __fspath__(self) -> str:
        return str(self.path)

    def __repr__(self) -> str:
        return f"<Dataset of {len(self)} cases from {', '.join(self._file.recorders())}>"

    @cached_property
    def labels(self) -> Columns:
        """One value for each case: its number, its swept values in SI, its truth and its split."""
        columns: Columns = {}
        for name in self._file.label_names():
            values = self._file.labels(name)
            kind = int if name in ("case", "group") else float
            columns[name] = np.array(values, dtype=object if isinstance(values, list) else kind)
        return columns

    def records(self, case: int) -> dict[str, Record]:
        """Each recorder's record of one case."""
        self._check([case])
        return {name: Record._of(self._file.record(name, case)) for name in self._file.recorders()}

    def line(self, case: int) -> Line:
        """The line's data, as that case's locators get them."""
        return Line(self.path, case=case)

    def to_pandas(self) -> Any:
        """The labels as a DataFrame, with the case as its index."""
        return optional_module("pandas").DataFrame(self.labels).set_index("case")

    def to_xarray(self, cases: Iterable[int] | None = None, *, split: str | None = None) -> Any:
        """Reads these cases, or this split, into an xarray Dataset. By default, it reads all.

        Each recorder is a variable [case, channel, sample] of primary values, and the labels are
        coordinates. Sample k of `local` is at local_start + k / local_rate. A recorder whose
        channels or length differ from the first one's has dimensions of its own.
        """
        xarray = optional_module("xarray")
        numbers = self.labels["case"] if cases is None else np.array(list(cases), dtype=int)
        self._check(numbers)
        if split is not None:
            numbers = numbers[self.labels["split"][numbers] == split]
        if not len(numbers):
            raise InputError("that leaves no case; the splits are train, validation and test")
        coordinates: dict[str, Any] = {name: ("case", values[numbers])
                                       for name, values in self.labels.items()}
        variables = {}
        samples = None
        for name in self._file.recorders():
            values, units, starts, rates = self._waveforms(name, numbers)
            samples = samples or values.shape[2]
            is_own = coordinates.get("channel", list(units)) != list(units)
            prefix = f"{name}_" if is_own else ""
            coordinates |= {f"{prefix}channel": list(units),
                            f"{prefix}unit": (f"{prefix}channel", list(units.values())),
                            f"{name}_start": ("case", starts), f"{name}_rate": ("case", rates)}
            variables[name] = (("case", f"{prefix}channel",
                                "sample" if values.shape[2] == samples else f"{name}_sample"),
                               values)
        return xarray.Dataset(variables, coordinates)

    def _check(self, numbers: Iterable[int]) -> None:
        count = len(self)
        for number in numbers:
            if not 0 <= number < count:
                raise InputError(f"there is no case {number}; the cases are 0 to {count - 1}")

    def _waveforms(self, name: str, numbers: Any) -> tuple[Any, dict[str, str], Any, Any]:
        """They are NaN for a case that failed, and beyond a case's last sample."""
        units, samples = self._file.layout(name)
        values = np.full((len(numbers), len(units), samples), np.nan, np.float32)
        starts, rates = np.full((2, len(numbers)), np.nan)
        for row, number in enumerate(numbers):
            if self.labels["true_event"][number] == "failed":
                continue
            record = Record._of(self._file.record(name, number))
            for column, (channel, ratio) in enumerate(record.to_primary.items()):
                values[row, column, :len(record.time)] = ratio * record[channel]
            for channel, status in record.statuses.items():
                values[row, list(dict(units)).index(channel), :len(record.time)] = status
            starts[row], rates[row] = self._file.timing(name, number)
        return values, dict(units), starts, rates

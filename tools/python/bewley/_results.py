"""Records, and what is located in them."""

import os
from dataclasses import dataclass, field
from typing import Any, Iterator, Mapping, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import File, InputError, count_of, samples_of


class Phasors(NamedTuple):
    """Primary RMS values, before the fault and during it."""

    before: complex
    during: complex


class Record(Mapping[str, NDArray[np.float64]]):
    """What one recorder saw: a mapping from its channels' names to read-only arrays."""

    def __init__(self, time: ArrayLike, channels: Mapping[str, ArrayLike],
                 units: Mapping[str, str] | None = None, name: str = "local") -> None:
        """Of your own samples: seconds, and primary values.

        Unless `units` says otherwise, va, vb and vc are in volts and ia, ib and ic in amperes.
        """
        known = dict(va="V", vb="V", vc="V", ia="A", ib="A", ic="A")
        if unknown := set(units or {}) - set(channels):
            raise InputError(f"units names {min(unknown)}, which is no channel")
        self._record = _core.Record(name, samples_of("time", time), [
            (key, (units or {}).get(key, known.get(key.lower(), "")), samples_of(key, values))
            for key, values in channels.items()])

    @classmethod
    def _of(cls, record: _core.Record) -> "Record":
        made = cls.__new__(cls)
        made._record = record
        return made

    @property
    def name(self) -> str:
        return self._record.name()

    @property
    def time(self) -> NDArray[np.float64]:
        return self._record.time()

    @property
    def start(self) -> str | None:
        """The date and time at time 0, if the recorder gave it."""
        return self._record.start()

    @property
    def units(self) -> dict[str, str]:
        return {key: self._record.unit(key) for key in self}

    @property
    def to_primary(self) -> dict[str, float]:
        """The ratio of each sensor whose secondary values were recorded; else 1."""
        return {key: self._record.to_primary(key) for key in self}

    @property
    def phasors(self) -> dict[str, Phasors]:
        """What a record of the phasor engine, or a table of phasors, has in place of samples."""
        return {name: Phasors(*pair) for name, pair in self._record.phasors().items()}

    @property
    def statuses(self) -> dict[str, NDArray[np.bool_]]:
        """The status channels, such as a relay's pickups and a breaker's poles."""
        return {name: np.frombuffer(values, np.bool_)
                for name, values in self._record.statuses().items()}

    @property
    def notes(self) -> list[str]:
        """What was odd in its file, or the notes of the run that made it."""
        return self._record.notes()

    def __getitem__(self, channel: str) -> NDArray[np.float64]:
        try:
            return self._record.values(channel)
        except InputError as error:
            raise KeyError(f"this record has no samples, but it has .phasors[{channel!r}]"
                           if channel in self.phasors else str(error)) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._record.channels())

    def __len__(self) -> int:
        return len(self._record.channels())

    def __repr__(self) -> str:
        if self.phasors:
            return f"<Record {self.name}: phasors of {', '.join(self.phasors)}>"
        return f"<Record {self.name}: {len(self.time)} samples of {', '.join(self)}>"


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


@dataclass(frozen=True)
class Location:
    """As from `bewley locate --json`, all of which is in `details`. Printed, it is the table."""

    status: str
    distance_km: float | None
    uncertainty_km: float | None
    candidates_km: list[float]
    fault: str | None
    method: str
    reason: str
    estimates: dict[str, "Location"] = field(repr=False)
    details: dict[str, Any] = field(repr=False)
    text: str = field(repr=False, default="")
    line: str | None = None

    @classmethod
    def _of(cls, found: dict[str, Any], text: str = "") -> "Location":
        return cls(found["status"], found["distance_km"], found["uncertainty_km"],
                   found.get("candidates_km", []), found["fault"], found["method"], found["reason"],
                   {each["method"]: cls._of(each) for each in found.get("estimates", [])}, found,
                   text, found["line"])

    def __str__(self) -> str:
        return self.text or repr(self)

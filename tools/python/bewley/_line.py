"""The data of a line, as a locator gets them."""

import math

from . import _core
from ._inputs import Source, count_of, source_of


def _scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


class Line:
    """What a utility knows of a line before a fault, as seen from the local end.

    A value that the data do not give is None. `bewley.locate` takes a Line as its `line`.
    """

    def __init__(self, source: Source, *, case: int | None = None) -> None:
        """From a line file, a scenario, or one `case` of a study."""
        self._line = _core.Line(*source_of(source), count_of("case", case))

    @classmethod
    def _of(cls, line: _core.Line) -> "Line":
        made = cls.__new__(cls)
        made._line = line
        return made

    def _reactance(self, inductance: float | None) -> float | None:
        frequency = self.frequency_hz
        return None if frequency is None else _scaled(inductance, 2e3 * math.pi * frequency)

    @property
    def length_km(self) -> float:
        return self._line.length() / 1e3

    @property
    def frequency_hz(self) -> float | None:
        return self._line.frequency()

    @property
    def wave_speed_km_per_s(self) -> float | None:
        """Of the aerial modes."""
        return _scaled(self._line.wave_speed(), 1e-3)

    @property
    def x1_ohm_per_km(self) -> float | None:
        return self._reactance(self._line.positive()[1])

    @property
    def x0_ohm_per_km(self) -> float | None:
        return self._reactance(self._line.zero()[1])

    @property
    def z1_ohm_per_km(self) -> complex | None:
        return _impedance(self._line.positive()[0], self.x1_ohm_per_km)

    @property
    def z0_ohm_per_km(self) -> complex | None:
        return _impedance(self._line.zero()[0], self.x0_ohm_per_km)

    @property
    def c1_nf_per_km(self) -> float | None:
        return _scaled(self._line.positive()[2], 1e12)

    @property
    def c0_nf_per_km(self) -> float | None:
        return _scaled(self._line.zero()[2], 1e12)

    @property
    def local_z1_ohm(self) -> complex | None:
        """Of the source behind the local end."""
        return self._line.local_source()[0]

    @property
    def local_z0_ohm(self) -> complex | None:
        return self._line.local_source()[1]

    @property
    def remote_z1_ohm(self) -> complex | None:
        return self._line.remote_source()[0]

    @property
    def remote_z0_ohm(self) -> complex | None:
        return self._line.remote_source()[1]

    @property
    def sections(self) -> list["Line"]:
        """Empty for a uniform line. Otherwise the line's own constants are their means."""
        return [Line._of(section) for section in self._line.sections()]

    def __repr__(self) -> str:
        return f"<Line of {self.length_km:g} km>"


def _impedance(ohm_per_metre: float | None, reactance: float | None) -> complex | None:
    if ohm_per_metre is None or reactance is None:
        return None
    return complex(1e3 * ohm_per_metre, reactance)

"""The signal processing of Bewley's locators, for methods of your own.

Times are in seconds. Samples are one row of real numbers, such as a Record's channel.
"""

import json
from typing import Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._inputs import InputError, plain, samples_of
from ._line import Line
from ._results import Record

__all__ = ["Arrival", "Modes", "Sequences", "arrivals", "clarke", "details", "dwt", "energies",
           "features", "filters", "phasors", "sequences"]

Samples = NDArray[np.float64]
Phasors = NDArray[np.complex128]


class Modes(NamedTuple):
    alpha: Samples
    beta: Samples
    ground: Samples


class Sequences(NamedTuple):
    zero: Phasors
    positive: Phasors
    negative: Phasors


class Arrival(NamedTuple):
    time: float
    size: float
    """In V or A, of the aerial modes. It is negative for an echo of the opposite polarity."""
    signal_to_noise: float


def _rows(**named: ArrayLike) -> list[Samples]:
    rows = [samples_of(name, values) for name, values in named.items()]
    if len({len(row) for row in rows}) > 1:
        raise InputError(f"{', '.join(named)} must be equally long, but they have "
                         f"{', '.join(str(len(row)) for row in rows)} values")
    if not len(rows[0]):
        raise InputError("there are no samples")
    return rows


def clarke(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Modes:
    """Clarke's modes, scaled so that white noise is as large in a mode as in a phase.

    alpha = (2a - b - c) / sqrt(6), beta = (b - c) / sqrt(2), ground = (a + b + c) / sqrt(3)
    """
    return Modes(*_core.clarke(*_rows(a=a, b=b, c=c)))


def phasors(time: ArrayLike, samples: ArrayLike, frequency_hz: float, cycles: float = 1) -> Phasors:
    """The RMS phasor of the window that ends at each sample, and NaN before the first is full.

    A steady sqrt(2) X cos(w t + angle) gives X exp(j angle) at every sample. The window is fitted
    by that sinusoid and a constant, so the rate need not be a multiple of the frequency. If it is,
    this is the full-cycle Fourier filter, which rejects every harmonic.
    """
    times, values = _rows(time=time, samples=samples)
    steps = np.diff(times)
    if not len(steps) or not 0 < steps.max() < 1.5 * steps.min():
        raise InputError("the times must increase in even steps")
    if not (0 < frequency_hz < np.inf and 0 < cycles < np.inf):
        raise InputError("frequency_hz and cycles must be positive")
    per_cycle = 1 / (frequency_hz * steps.mean())
    window = round(cycles * per_cycle)
    if per_cycle < 2.5 or window < 3:
        raise InputError(f"a cycle has {per_cycle:.3g} samples and the window {window}, "
                         "but a phasor needs three")
    if window > len(times):
        raise InputError(f"the window has {window} samples, but there are only {len(times)}")
    return _core.phasors(times, values, frequency_hz, window).view(np.complex128)


def sequences(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Sequences:
    """Fortescue's symmetrical components of three phasors, or of three arrays of them."""
    first, second, third = (np.asarray(phase, dtype=np.complex128) for phase in (a, b, c))
    turn = np.exp(2j * np.pi / 3)
    return Sequences((first + second + third) / 3, (first + turn * second + turn**2 * third) / 3,
                     (first + turn**2 * second + turn * third) / 3)


def filters(wavelet: str = "db4") -> tuple[Samples, Samples]:
    """The low-pass and the high-pass filter of haar, db1-db38, sym2-sym20 or coif1-coif17."""
    return _core.filters(wavelet)


def _decomposed(samples: ArrayLike, wavelet: str, levels: int) -> list[Samples]:
    if levels not in range(1, _core.most_levels + 1):
        raise InputError(f"levels is {levels}, but it must be from 1 to {_core.most_levels}")
    return _core.decompose(_rows(samples=samples)[0], wavelet, int(levels))


def dwt(samples: ArrayLike, wavelet: str = "db4") -> tuple[Samples, Samples]:
    """The approximation and the detail of one level, as pywt.dwt gives them by default."""
    approximation, detail = _decomposed(samples, wavelet, 1)
    return approximation, detail


def details(samples: ArrayLike, wavelet: str = "db4", levels: int = 4) -> list[Samples]:
    """The decimated details, from level 1 on. pywt.wavedec gives them in the reverse order.

    Coefficient k of level j ends at sample (k + 1) 2^j - 1. The signal is mirrored at its ends.
    """
    return _decomposed(samples, wavelet, levels)[1:]


def energies(samples: ArrayLike, wavelet: str = "db4", levels: int = 4) -> Samples:
    """The sum of the squares of each of those details."""
    return np.array([detail @ detail for detail in details(samples, wavelet, levels)])


def arrivals(record: Record, signal: str = "current", line: Line | None = None) -> list[Arrival]:
    """The first travelling wave in the "current" or the "voltage", and then its echoes.

    Echoes are sought for two round trips of the `line`, or else for 2 ms. The list is empty if no
    wave stands out from the noise. The record needs a rate of 100 kHz.
    """
    waves = _core.arrivals(record._record, signal, None if line is None else line._line)
    return [Arrival(*wave) for wave in waves]


def features(local: Record, remote: Record | None, line: Line,
             kinds: Sequence[Any]) -> dict[str, float]:
    """What a study with `kinds` as its `features` stores for these records, in the same order."""
    return dict(_core.features(local._record, None if remote is None else remote._record,
                               line._line, json.dumps({"features": plain(kinds)})))

"""Python's functions among a study's locators."""

from __future__ import annotations

import functools
import math
import traceback
from dataclasses import dataclass, field
from typing import Any, Callable, Mapping, Sequence

import numpy as np

from . import _core
from ._fingerprint import fingerprint, keep_fingerprint
from ._inputs import InputError
from ._line import Line
from ._results import Location, Record


@dataclass(frozen=True)
class Estimate:
    """What your own locator may return, to say more than a distance.

    The `status` is "located" with a distance, "ambiguous" with candidates, and otherwise
    "unusable". You may also give "external" or "no_fault". The uncertainty is half of a 95 %
    interval. Each of the `details` becomes a column of the results.
    """

    distance_km: float | None = None
    uncertainty_km: float | None = None
    status: str | None = None
    candidates_km: Sequence[float] = ()
    fault: str | None = None
    reason: str = ""
    details: Mapping[str, float] = field(default_factory=dict)


Function = Callable[[Record, Record | None, Line], float | Estimate | Location | None]


def _estimate_of(found: Location) -> Estimate:
    """As a study's row has it: the one answer begins with the method that gave it."""
    details = {name: value for name, value in found.details.items()
               if isinstance(value, float) and name not in ("distance_km", "uncertainty_km")}
    reason = f"{found.method}: {found.reason}" if len(found.estimates) > 1 else found.reason
    return Estimate(found.distance_km, found.uncertainty_km, found.status, found.candidates_km,
                    found.fault, reason, details)


def _number(value: Any, what: str, kinds: str = "fiu") -> float:
    """An array of one number counts, since that is what a model predicts for one case."""
    array = np.asarray(value)
    if array.size != 1 or array.dtype.kind not in kinds:
        raise TypeError(f"{what} must be one real number, but it is {value!r:.80}")
    return float(array.item())


def _metres(value: Any, what: str) -> float | None:
    """NaN stands for none."""
    kilometres = math.nan if value is None else _number(value, what)
    return None if math.isnan(kilometres) else 1e3 * kilometres


def _encoded(text: object) -> bytes:
    return str(text).encode(errors="backslashreplace")


def _answer_of(returned: Any) -> _core.Answer:
    if isinstance(returned, Location):
        returned = _estimate_of(returned)
    if not isinstance(returned, Estimate):
        distance = _metres(returned, "a locator's answer, unless it is None or a bewley.Estimate,")
        return distance, None, b"", [], None, b"it gave no distance" * (distance is None), {}
    return (_metres(returned.distance_km, "distance_km"),
            _metres(returned.uncertainty_km, "uncertainty_km"), _encoded(returned.status or ""),
            [1e3 * _number(place, "a candidate") for place in returned.candidates_km],
            None if returned.fault is None else _encoded(returned.fault), _encoded(returned.reason),
            {_encoded(name): _number(value, f"the detail {name}", "fiub")
             for name, value in returned.details.items() if value is not None})


def _name_of(function: object) -> str:
    if hasattr(function, "__name__"):
        return str(function.__name__)
    if isinstance(function, functools.partial):
        return _name_of(function.func)
    return type(function).__name__


class OwnLocators:
    """Takes the functions out of a list of locators, and calls them for the study."""

    def __init__(self) -> None:
        self.functions: list[tuple[str, str, _core.Wrapper]] = []
        self.failures: dict[str, tuple[int, str]] = {}  # Their number, and the first traceback.
        self._fingerprints: list[tuple[Function, str]] = []

    def __enter__(self) -> OwnLocators:
        return self

    def __exit__(self, *_: object) -> None:
        for function, before in self._fingerprints:
            keep_fingerprint(function, before)

    def take(self, locators: Any) -> Any:
        """The same locators, with an entry that holds the place of each function."""
        if isinstance(locators, (list, tuple)):
            return [self.take(each) for each in locators]
        entry = {"method": locators} if callable(locators) else locators
        if hasattr(entry, "columns"):  # A DataFrame.
            entry = {"name": "estimates"} | {name: entry[name] for name in entry.columns}
        if not isinstance(entry, Mapping):
            if hasattr(entry, "predict"):
                raise InputError(f"a {type(entry).__name__} is no locator; list a function "
                                 "f(local, remote, line) that calls its predict()")
            return locators
        if not callable(entry.get("method")):
            return {key: np.ravel(value) if np.shape(value)[1:] == (1,) else value
                    for key, value in entry.items()} if "case" in entry else entry
        if unknown := set(entry) - {"method", "name", "version"}:
            raise InputError(f"a function as a method takes name and version, but not "
                             f"{min(map(str, unknown))}; functools.partial gives it settings")
        function = entry["method"]
        name = str(entry.get("name") or _name_of(function))
        if any(name == taken for taken, _, _ in self.functions):
            raise InputError(f'two functions are called "{name}"; list one of them as '
                             '{"method": function, "name": "another name"}')
        version = str(entry["version"]) if "version" in entry else fingerprint(function)
        if "version" not in entry:
            self._fingerprints.append((function, version))
        self.functions.append((name, version, functools.partial(self._call, name, function)))
        return {"method": "own", "name": name}

    def _call(self, name: str, function: Function, local: _core.Record,
              remote: _core.Record | None, line: _core.Line) -> _core.Answer | bytes:
        try:
            return _answer_of(function(Record._of(local),
                                       None if remote is None else Record._of(remote),
                                       Line._of(line)))
        except Exception as error:
            frames = error.__traceback__
            while frames is not None and frames.tb_frame.f_code.co_filename == __file__:
                frames = frames.tb_next
            text = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
            count, first = self.failures.get(name, (0, text))
            self.failures[name] = count + 1, first
            return _encoded(text)

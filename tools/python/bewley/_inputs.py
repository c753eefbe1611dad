"""From Python's values to the YAML that the library reads."""

import json
import os
from typing import Any, Mapping, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

File = Union[str, os.PathLike[str]]
Source = Union[File, Mapping[str, Any]]


class InputError(ValueError):
    """Bad input, or an output that cannot be written. The message names the place and the cause."""

    __module__ = "bewley"


def plain(value: Any) -> object:
    if callable(value):
        raise InputError(f"{value!r} is a function, which only a study's locators may be")
    if hasattr(value, "tolist"):  # From NumPy or pandas.
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if not isinstance(value, (type(None), str, int, float)):
        raise InputError(f"{value!r:.60} is a {type(value).__name__}, but only texts, numbers, "
                         "lists and dicts can be given here")
    return "none" if value is None else value


def source_of(source: Source) -> tuple[bytes, str | None]:
    """Its name, and its text unless it is a file. JSON is YAML too."""
    if isinstance(source, Mapping):
        return b"<dict>", json.dumps(plain(source), indent=2, ensure_ascii=False)
    return os.fsencode(source), None


def yaml_of(value: object) -> str:
    """A text in braces or square brackets is a mapping or a list, as it is after `--set`."""
    if isinstance(value, str) and value.strip()[:1] + value.strip()[-1:] in ("{}", "[]"):
        return value
    return json.dumps(plain(value), ensure_ascii=False)


def changes_of(changes: Mapping[str, Any] | None) -> list[str]:
    return [f"{key}={yaml_of(value)}" for key, value in (changes or {}).items()]


def count_of(name: str, value: int | None) -> int | None:
    if value is not None and value < 0:
        raise InputError(f"{name} is {value}, but it cannot be negative")
    return value


def samples_of(name: str, values: ArrayLike) -> NDArray[np.float64]:
    array = np.asarray(values)
    if array.ndim != 1 or array.dtype.kind not in "fiub":
        raise InputError(f"{name} must be one row of real numbers")
    return array.astype(np.float64)

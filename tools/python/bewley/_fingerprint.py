"""Tells whether a function is the same as in an earlier run.

The fingerprint covers the function's instructions, and all that they refer to: default arguments,
enclosed and global variables, the user's other functions and classes, and the state of objects such
as a trained model. It leaves out comments, line numbers and the code of installed libraries. It
cannot see the files that the function reads.
"""

import dis
import functools
import hashlib
import io
import logging
import site
import sys
import sysconfig
import types
from typing import Any, Iterator

import numpy as np

_LIBRARIES = (sysconfig.get_path("stdlib"), sysconfig.get_path("platstdlib"),
              *site.getsitepackages(), site.getusersitepackages(), "<frozen")
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice, np.generic)
_MOST_DEPTH = 100

# For each state that a study has left a function in, the fingerprint from before that study.
_earlier: dict[str, str] = {}


def fingerprint(function: object) -> str:
    state = _state_of(function)
    return _earlier.get(state, state)


def keep_fingerprint(function: object, before: str) -> None:
    """What a function changes by itself, such as a counter or a cache, does not make it another."""
    _earlier.setdefault(_state_of(function), before)


def _state_of(function: object) -> str:
    return "python-" + _Walk().digest_of(function, 0).hex()[:16]


def _is_installed(module_name: str | None) -> bool:
    name = module_name or ""
    path = getattr(sys.modules.get(name), "__file__", None) or ""
    return (name.partition(".")[0] in ("bewley", *sys.builtin_module_names)
            or (name != "__main__" and path.startswith(_LIBRARIES)))


def _codes(code: types.CodeType) -> Iterator[types.CodeType]:
    """The code itself, and that of the functions and comprehensions in it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _codes(constant)


class _Walk:
    def __init__(self) -> None:
        # It keeps the objects alive, so that no id is used again.
        self.seen: dict[int, tuple[object, bytes]] = {}

    def digest_of(self, value: Any, depth: int) -> bytes:
        if isinstance(value, _PLAIN):
            return f"{value.item() if isinstance(value, np.generic) else value!a},".encode()
        if id(value) not in self.seen:
            self.seen[id(value)] = value, b"itself"  # For a part that refers back to the whole.
            digests = [self.digest_of(part, depth + 1)
                       for part in (_parts_of(value) if depth < _MOST_DEPTH else ())]
            if isinstance(value, (set, frozenset)):
                digests.sort()
            whole = hashlib.sha256(b"".join([type(value).__name__.encode(), *digests]))
            self.seen[id(value)] = value, whole.digest()
        return self.seen[id(value)][1]


def _parts_of(value: Any) -> Iterator[object]:
    if isinstance(value, (tuple, list, set, frozenset)):
        yield from list(value)
    elif isinstance(value, dict):
        for entry in list(value.items()):
            yield from entry
    elif isinstance(value, np.ndarray):
        yield from _parts_of_array(value)
    elif isinstance(value, types.CodeType):
        yield from (value.co_code, value.co_names, value.co_consts)
    elif isinstance(value, types.FunctionType):
        yield from _parts_of_function(value)
    elif isinstance(value, types.MethodType):
        yield from (value.__func__, value.__self__)
    elif isinstance(value, functools.partial):
        yield from (value.func, value.args, value.keywords)
    elif isinstance(value, property):
        yield value.fget
    elif isinstance(value, functools.cached_property):
        yield value.func
    elif isinstance(value, (types.ModuleType, types.BuiltinFunctionType, np.ufunc)):
        yield value.__name__
    elif isinstance(value, type):
        yield from _parts_of_class(value)
    elif not isinstance(value, (Iterator, io.IOBase, logging.Logger)):
        yield from _parts_of_object(value)


def _parts_of_array(array: np.ndarray[Any, Any]) -> Iterator[object]:
    yield array.shape
    if array.dtype.names:  # The padding between the fields holds any bytes.
        yield from (array[name] for name in array.dtype.names)
    elif array.dtype.hasobject:
        yield from array.flat
    else:
        yield hashlib.sha256(array.tobytes()).digest()


def _parts_of_function(function: types.FunctionType) -> Iterator[object]:
    code = function.__code__
    # A library's decorator has taken the user's function's module, but not its file.
    if code.co_filename.startswith(_LIBRARIES) or _is_installed(function.__module__):
        yield from (function.__qualname__, getattr(function, "__wrapped__", None))
        return
    yield from (code, function.__defaults__, function.__kwdefaults__)
    variables = {step.argval: function.__globals__.get(step.argval) for part in _codes(code)
                 for step in dis.get_instructions(part) if step.opname == "LOAD_GLOBAL"}
    for name, cell in zip(code.co_freevars, function.__closure__ or ()):
        try:
            variables[name] = cell.cell_contents
        except ValueError:  # The variable has no value yet.
            continue
    names = [name for part in _codes(code) for name in part.co_names]
    for value in variables.values():
        is_own_module = isinstance(value, types.ModuleType) and not _is_installed(value.__name__)
        yield [vars(value).get(name) for name in names] if is_own_module else value


def _parts_of_class(kind: type) -> Iterator[object]:
    yield kind.__qualname__
    if not _is_installed(kind.__module__):
        yield kind.__bases__
        yield {name: member for name, member in vars(kind).items()
               if isinstance(member, types.FunctionType) or not name.startswith("__")}


def _parts_of_object(value: Any) -> Iterator[object]:
    """Its class and its state, as they would be pickled."""
    if hasattr(value, "__wrapped__"):
        yield value.__wrapped__
        return
    yield type(value)
    try:
        reduced = value.__reduce_ex__(2)
    except Exception:  # It cannot be pickled, so only its class counts.
        return
    yield from [reduced] if isinstance(reduced, str) else [
        list(part) if isinstance(part, Iterator) else part for part in reduced[1:]]

"""Tells whether a function is the same as in an earlier run.

The fingerprint covers the function's instructions, and all that they refer to: default arguments,
enclosed and global variables, the user's other functions, and the state of objects such as a
trained model. It leaves out comments, line numbers, the code of installed libraries, and variables
that the code itself changes, such as a counter or a cache. It cannot see the files that the
function reads.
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
_CHANGING_CALLS = {"append", "appendleft", "extend", "insert", "add", "update", "setdefault", "pop",
                   "popleft", "remove", "discard", "clear", "put"}
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, range, slice, np.generic)
_MOST_DEPTH = 100


def fingerprint(function: object) -> str:
    walk = _Walk()
    walk.add(function, 0)
    return "python-" + walk.digest.hexdigest()[:16]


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


def _changed_names(code: types.CodeType) -> set[str]:
    """The variables and attributes that the code assigns, or changes in place."""
    names: set[str] = set()
    for part in _codes(code):
        steps = list(dis.get_instructions(part))
        for step in steps:
            if step.opname in ("STORE_GLOBAL", "STORE_ATTR") or (
                    step.opname == "STORE_DEREF" and step.argval in part.co_freevars):
                names.add(step.argval)
            if step.positions and (step.opname == "STORE_SUBSCR" or (
                    step.opname in ("LOAD_METHOD", "LOAD_ATTR")
                    and step.argval in _CHANGING_CALLS)):
                names |= _owner_of(step, steps)
    return names


def _owner_of(change: dis.Instruction, steps: list[dis.Instruction]) -> set[str]:
    """For `a.b[k] = 1` or `a.b.append(1)`, this is b: the last name that starts where they do."""
    def start(step: dis.Instruction) -> object:
        return step.positions and (step.positions.lineno, step.positions.col_offset)

    return set([step.argval for step in steps[:steps.index(change)]
                if start(step) == start(change)
                and step.opname in ("LOAD_GLOBAL", "LOAD_DEREF", "LOAD_ATTR", "LOAD_FAST")][-1:])


class _Walk:
    def __init__(self) -> None:
        self.digest = hashlib.sha256()
        self.seen: dict[int, object] = {}  # It keeps them alive, so that no id is used again.
        self.changed: set[str] = set()

    def text(self, *words: object) -> None:
        self.digest.update(f"{words!a}".encode())

    def add(self, value: Any, depth: int) -> None:
        if isinstance(value, _PLAIN):
            self.text(value.item() if isinstance(value, np.generic) else value)
        elif isinstance(value, (set, frozenset)):
            self.text(sorted(fingerprint(item) for item in value if isinstance(item, _PLAIN)
                             or isinstance(item, tuple)))
        elif depth < _MOST_DEPTH and (isinstance(value, tuple) or id(value) not in self.seen):
            self.seen[id(value)] = value
            self.text(type(value).__name__)
            for part in self.parts_of(value):
                self.add(part, depth + 1)

    def parts_of(self, value: Any) -> Iterator[object]:
        if isinstance(value, (tuple, list)):
            yield from (len(value), *value)
        elif isinstance(value, dict):
            for key, item in list(value.items()):
                yield from (key,) if key in self.changed else (key, item)
        elif isinstance(value, np.ndarray):
            yield from self.parts_of_array(value)
        elif isinstance(value, types.CodeType):
            yield from (value.co_code, value.co_names, value.co_consts)
        elif isinstance(value, types.FunctionType):
            yield from self.parts_of_function(value)
        elif isinstance(value, types.MethodType):
            yield from (value.__func__, value.__self__)
        elif isinstance(value, functools.partial):
            yield from (value.func, value.args, value.keywords)
        elif isinstance(value, property):
            yield value.fget
        elif isinstance(value, (types.ModuleType, types.BuiltinFunctionType)):
            yield value.__name__
        elif isinstance(value, type):
            yield from self.parts_of_class(value)
        elif not isinstance(value, (Iterator, io.IOBase, logging.Logger)):
            yield from self.parts_of_object(value)

    def parts_of_array(self, array: np.ndarray[Any, Any]) -> Iterator[object]:
        yield array.shape
        if array.dtype.names:  # The padding between the fields holds any bytes.
            yield from (array[name] for name in array.dtype.names)
        elif array.dtype.hasobject:
            yield from array.flat
        else:
            self.digest.update(array.tobytes())

    def parts_of_function(self, function: types.FunctionType) -> Iterator[object]:
        code = function.__code__
        # A library's decorator has taken the user's function's module, but not its file.
        is_library = code.co_filename.startswith(_LIBRARIES) or _is_installed(function.__module__)
        if is_library:
            yield from (function.__qualname__, getattr(function, "__wrapped__", None))
            return
        self.changed |= _changed_names(code)
        arguments = code.co_varnames[:code.co_argcount]
        variables = dict(zip(reversed(arguments), reversed(function.__defaults__ or ())))
        variables |= function.__kwdefaults__ or {}
        for name, cell in zip(code.co_freevars, function.__closure__ or ()):
            try:
                variables[name] = cell.cell_contents
            except ValueError:  # The variable has no value yet.
                continue
        names = [name for part in _codes(code) for name in part.co_names]
        variables |= {step.argval: function.__globals__.get(step.argval) for part in _codes(code)
                      for step in dis.get_instructions(part) if step.opname == "LOAD_GLOBAL"}
        yield code
        # The functions come first, since they may change the other variables.
        for name in sorted(variables, key=lambda name: not callable(variables[name])):
            value = variables[name]
            if isinstance(value, types.ModuleType) and not _is_installed(value.__name__):
                value = {used: vars(value)[used] for used in names if used in vars(value)}
            yield name if name in self.changed else value

    def parts_of_class(self, kind: type) -> Iterator[object]:
        yield kind.__qualname__
        if not _is_installed(kind.__module__):
            yield kind.__bases__
            # The constructor only sets the state, which counts by itself.
            yield {name: member for name, member in vars(kind).items()
                   if name == "__call__" or not name.startswith("__")}

    def parts_of_object(self, value: Any) -> Iterator[object]:
        """Its class and its state, as they would be pickled."""
        if hasattr(value, "__wrapped__"):
            yield value.__wrapped__
            return
        yield getattr(type(value), "__call__", None) if callable(value) else None
        try:
            reduced = value.__reduce_ex__(2)
        except Exception:  # It cannot be pickled, so only its class counts.
            reduced = ()
        # Its other methods, such as fit(), set its state before the study, and not during it.
        changed = set(self.changed)
        yield type(value)
        self.changed = changed
        yield from [reduced] if isinstance(reduced, str) else [
            list(part) if isinstance(part, Iterator) else part for part in reduced[1:]]

"""Runs studies, scores datasets, and gives their results."""

import os
import warnings
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Mapping, Sequence

import numpy as np

from . import _core, _printing
from ._dataset import Dataset
from ._inputs import File, InputError, Source, changes_of, count_of, source_of
from ._locators import OwnLocators
from ._tables import Columns, optional_module, read_columns

_LABELS = ("case", "split", "true_event", "true_kind", "true_km")


@dataclass(frozen=True)
class Study:
    """A finished study. Printed, it is its tables. As a path, it is its folder."""

    folder: Path
    text: str = field(repr=False)
    notes: str = field(repr=False)

    @cached_property
    def results(self) -> Columns:
        """The columns of results.csv: numbers with NaN for none, or else text."""
        return read_columns(self.folder / "results.csv")

    @cached_property
    def _features(self) -> Columns:
        return read_columns(self.folder / "features.csv")

    @property
    def features(self) -> Columns:
        """The study's `features`, with one value for each case. No label is among them."""
        return {name: values for name, values in self._features.items() if name not in _LABELS}

    @property
    def labels(self) -> Columns:
        """For the same cases: case, split, true_event, true_kind and true_km."""
        has_dataset_only = ((self.folder / "waveforms.h5").exists()
                            and not (self.folder / "features.csv").exists())
        columns = self.dataset.labels if has_dataset_only else self._features
        return {name: columns[name] for name in _LABELS}

    @cached_property
    def dataset(self) -> Dataset:
        """The waveforms that the study has saved."""
        return Dataset(self.folder)

    def to_pandas(self, table: str = "results") -> Any:
        """A DataFrame of the results, statistics or sensitivity, or of the features or labels.

        The last two have the case as their index.
        """
        frame = optional_module("pandas").DataFrame
        if table in ("features", "labels"):
            return frame(getattr(self, table) | {"case": self.labels["case"]}).set_index("case")
        if table not in ("results", "statistics", "sensitivity"):
            raise InputError(f'there is no table "{table}"; the choices are results, features, '
                             "labels, statistics and sensitivity")
        return frame(read_columns(self.folder / f"{table}.csv"))

    def to_xarray(self) -> Any:
        """The results as an xarray Dataset [case, locator], with the swept keys as coordinates."""
        xarray = optional_module("xarray")
        names = list(self.results)
        methods = list(dict.fromkeys(self.results["method"]))
        grids = {name: np.reshape(self.results[name], (-1, len(methods))) for name in names}
        of_case = [*names[:names.index("method")], "true_km", *({"split"} & set(names))]
        return xarray.Dataset(
            {name: (("case", "locator"), grid) for name, grid in grids.items()
             if name not in (*of_case, "method")},
            {name: ("case", grids[name][:, 0]) for name in of_case} | {"locator": methods})

    def plot(self, output: File, **settings: Any) -> None:
        """The same as bewley.plot() for these results."""
        _printing.plot(self.folder, output, **settings)

    def table(self, output: File | None = None, **settings: Any) -> str:
        """The same as bewley.table() for these results."""
        return _printing.table(self.folder, output, **settings)

    def __fspath__(self) -> str:
        return str(self.folder)

    def __str__(self) -> str:
        return self.text


def _changes(own: OwnLocators, values: Mapping[str, Any] | None, **keywords: Any) -> list[str]:
    changes = dict(values or {}) | {key: value for key, value in keywords.items()
                                    if value is not None}
    if "locators" in changes:
        changes["locators"] = own.take(changes["locators"])
    return changes_of(changes)


def _finished(folder: File, printed: tuple[str, str], own: OwnLocators) -> Study:
    for name, (count, first) in own.failures.items():
        hint = "\nA record's arrays are read-only, so give it a copy()." * ("read-only" in first)
        warnings.warn(f"{name} failed on {count} of the cases. The first error was:\n{first}{hint}",
                      RuntimeWarning, stacklevel=3)
    return Study(Path(folder).absolute(), *printed)


def study(study: Source, folder: File, set: Mapping[str, Any] | None = None, *,
          jobs: int | None = None, resume: bool = False, overwrite: bool = False,
          locators: Sequence[Any] | None = None) -> Study:
    """Runs a study into `folder`. After Ctrl-C, `resume` goes on.

    `locators` replaces the study's own. A locator may be a function f(local, remote, line) that
    returns kilometres, None or an Estimate. A case that fails is a row with the status "failed".
    """
    own = OwnLocators()
    changes = _changes(own, set, locators=locators)
    if isinstance(study, Mapping) and "locators" in study:
        is_replaced = locators is not None or "locators" in (set or {})
        study = {**study, "locators": [] if is_replaced else own.take(study["locators"])}
    with own:
        printed = _core.study(*source_of(study), os.fsencode(folder), changes,
                              count_of("jobs", jobs), resume, overwrite, own.functions)
    return _finished(folder, printed, own)


def score(dataset: File, folder: File, locators: Sequence[Any] | None = None, *,
          split: str | Sequence[str] | None = None, features: Sequence[Any] | None = None,
          set: Mapping[str, Any] | None = None, jobs: int | None = None, resume: bool = False,
          overwrite: bool = False) -> Study:
    """Runs locators on a study's saved waveforms, or on one `split` of them, into `folder`.

    The locators are as in study(). One may also be a CSV file of estimates, or a DataFrame or a
    dict with the columns "case" and "estimate_km". The dict also gives a "name".
    """
    own = OwnLocators()
    changes = _changes(own, set, locators=locators, features=features, **{"splits.only": split})
    with own:
        printed = _core.score(os.fsencode(dataset), os.fsencode(folder), changes,
                              count_of("jobs", jobs), resume, overwrite, own.functions)
    return _finished(folder, printed, own)


def load(folder: File) -> Study:
    """The results that a study has left in `folder`. Nothing is run."""
    path = Path(folder).absolute()
    if not (path / "results.csv").is_file():
        raise InputError(f"{os.fspath(folder)}: it is not the folder of a finished study")
    return Study(path, f"The results in {path}", "")

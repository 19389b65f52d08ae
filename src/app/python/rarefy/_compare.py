"""Compares a result with reference data."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ._case import PathLike, checked_path
from ._errors import InputError, warn
from ._load import core
from ._result import Result
from ._studies import table_by_name


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """What `compare` returns. It is true if it passed. Printed, it is the command's tables.

    Attributes:
        passed: Whether every field and wall figure is within the tolerance.
        fields: A row for each field, with its `rms` and `largest` difference, and the `allowed`.
        walls: A row for each wall figure that the reference states.
        failures: Reasons to fail beyond those figures.
        notes: How the reference was read.
        text: The command's tables.
    """

    passed: bool
    fields: pd.DataFrame
    walls: pd.DataFrame
    failures: list[str]
    notes: list[str]
    text: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.text


@contextmanager
def _path_of(source: Result | PathLike, name: str) -> Iterator[tuple[Path, str]]:
    """Give a path to read, and what messages should call it."""
    if isinstance(source, Result):
        with source._on_disk() as folder:
            yield folder, str(source.folder or f"the {name}")
    else:
        path = checked_path(source, name)
        yield path, str(path)


def compare(
    result: Result | PathLike,
    reference: Result | PathLike,
    *,
    tolerance: float | None = None,
    columns: str = "",
    at: str = "",
    report: PathLike | None = None,
) -> Comparison:
    """Compare a result with reference data or another result, as `rarefy compare` does.

    Args:
        result: A result, or its folder.
        reference: A table, a time series, a SPARTA, OpenFOAM, Tecplot or VTK file, or a result.
        tolerance: The rms difference allowed, over each field's range. The default is 0.01.
        columns: What the reference's columns hold, as `--columns` takes it.
        at: The probe or boundary where a time series was taken.
        report: A folder for the comparison's report.html. With none, there is no report.
    """
    page = None if report is None else checked_path(report, "report")
    with _path_of(result, "result") as ours, _path_of(reference, "reference") as theirs:

        def named(text: str) -> str:
            return text.replace(str(ours[0]), ours[1]).replace(str(theirs[0]), theirs[1])

        try:
            data, text = core.compare(ours[0], theirs[0], tolerance, columns, at, page)
        except InputError as error:
            raise InputError(named(str(error))) from None
    found = json.loads(data)
    for warning in found["warnings"]:
        warn(named(warning))
    return Comparison(
        passed=found["passed"],
        fields=table_by_name(found["fields"], "field"),
        walls=pd.DataFrame(found["walls"]),
        failures=[named(line) for line in found["failures"]],
        notes=[named(line) for line in found["notes"]],
        text=named(text),
    )

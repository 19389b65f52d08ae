"""A result, whether it comes from a run or from a folder."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree import ElementTree

import xarray as xr

from . import _datasets
from ._case import PathLike, checked_path
from ._errors import InputError, warn
from ._labels import Labels
from ._load import core
from ._pyvista import pyvista_grid


class Result:
    """What `run` and `open` return. It can be pickled.

    Attributes:
        summary: summary.json, as a dict.
        case: The case with every choice filled in, as YAML.
        folder: Where its files are, if it has any.
    """

    def __init__(self, data: core.ResultData, folder: Path | None) -> None:
        self._data = data
        self.summary: dict[str, Any] = json.loads(data["summary"])
        self.case: str = data["case"]
        self.folder: Path | None = folder and folder.absolute()
        fields = data["fields"]
        reduced = self.summary["units"] == "reduced"
        self._labels = Labels(reduced, len(fields["edges"]), fields["axisymmetric"])

    @property
    def converged(self) -> bool:
        """Whether the run reached its end time or its steady tolerance."""
        return bool(self.summary["converged"])

    @cached_property
    def fields(self) -> xr.Dataset:
        """The final state, with the names of profile.csv. A solid cell holds NaN."""
        return _datasets.fields_dataset(self._data["fields"], self._labels)

    @cached_property
    def snapshots(self) -> xr.Dataset:
        """The fields along `time`: at the start, at each `output.every`, and at the end.

        Those of a linear response are the film of one period.
        """
        return _datasets.snapshots_dataset(self._snapshot_data(), self._labels)

    @cached_property
    def history(self) -> xr.Dataset:
        """Totals and boundary figures along `time` or `iteration`, as in history.csv."""
        return _datasets.table_dataset(
            self._data["history"], self._labels, self._data["boundaries"]
        )

    @cached_property
    def probes(self) -> xr.Dataset:
        """The columns of probes.csv, such as `probe_0.pressure`; empty without `output.probes`."""
        columns = self._data["probes"]
        owners = {name.partition(".")[0] for name in columns if "." in name}
        return _datasets.table_dataset(columns, self._labels, owners)

    @cached_property
    def duct(self) -> xr.Dataset:
        """The gas along `x`, as in duct.csv; empty unless the case is a `duct`."""
        return _datasets.table_dataset(self._data["duct"], self._labels)

    @cached_property
    def boundaries(self) -> dict[str, xr.Dataset]:
        """The loads along each face, patch and solid, as in boundaries.csv."""
        return {
            name: _datasets.boundary_dataset(columns, self._labels)
            for name, columns in self._data["boundaries"].items()
        }

    def distribution(self, point: int = 0, species: str | None = None) -> xr.DataArray:
        """Return f at a point of `output.distributions`. A mixture needs a species' name."""
        samples = self._data["distributions"]
        if (point, species or "") not in samples:
            held = ", ".join(f"({p}, {name!r})" if name else f"({p})" for p, name in samples)
            raise InputError(
                f"this result has no such distribution; it has {held}"
                if held
                else "this result has no distribution; list some points in `output.distributions`"
            )
        return _datasets.distribution_array(samples[point, species or ""], self._labels)

    def to_pyvista(self, snapshot: int = -1) -> Any:
        """Return a snapshot, by default the last, as a PyVista grid with cell data."""
        return pyvista_grid(
            self._data["fields"] if snapshot == -1 else self._snapshot_data()[snapshot]
        )

    def __repr__(self) -> str:
        summary = self.summary
        state = "converged" if self.converged else "NOT converged"
        cells = len(self._data["fields"]["columns"]["solid"])
        return (
            f"<rarefy.Result {summary['name']!r}: {state}, {summary['steps']} steps, {cells} cells>"
        )

    def __getstate__(self) -> dict[str, Any]:
        data = self._data.copy()
        if "kept" in data:
            data["files"] = data.pop("kept").files()
        return {**vars(self), "_data": data}

    def _unchanged_folder(self) -> Path:
        """Return the folder, unless a later run has taken it."""
        if self.folder is not None:
            file = self.folder / "summary.json"
            if (
                file.is_file()
                and file.read_bytes().decode(errors="replace") == self._data["summary"]
            ):
                return self.folder
        raise InputError(f"{self.folder} has changed since this result was read; open it again")

    def _snapshot_data(self) -> list[core.FieldsData]:
        if "snapshots" not in self._data:
            folder = self._unchanged_folder()
            entries = ElementTree.parse(folder / "fields.pvd").iter("DataSet")
            self._data["snapshots"] = [
                core.read_snapshot(folder / e.attrib["file"]) for e in entries
            ]
        return self._data["snapshots"]

    @contextmanager
    def _on_disk(self) -> Iterator[Path]:
        """Give a folder for a comparison to read: a temporary one, unless the result was opened."""
        data = self._data
        if "kept" not in data and "files" not in data:
            yield self._unchanged_folder()
            return
        with TemporaryDirectory(prefix="rarefy-") as folder:
            for name, text in (data["kept"].files() if "kept" in data else data["files"]).items():
                Path(folder, name).write_bytes(text)
            yield Path(folder)


def open(folder: PathLike) -> Result:
    """Read a result folder of any release. It warns as the run did, and if that fell short."""
    path = checked_path(folder, "folder")
    result = Result(core.read_folder(path), path)
    for warning in result.summary["warnings"]:
        warn(warning)
    if not result.converged:
        warn(
            f"{path} holds a run that fell short: {result.summary.get('failure', 'no cause given')}"
        )
    return result

"""Gives the extension's flat arrays the form of xarray datasets."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from ._labels import Labels
from ._load import core

AXES = "xyz"


def fields_dataset(data: core.FieldsData, labels: Labels) -> xr.Dataset:
    """Return a snapshot, over z, y and x or else over `cell`. A solid cell holds NaN."""
    columns = dict(data["columns"])
    solid = columns.pop("solid") != 0
    corners = data["corners"].reshape(-1, 4, 2)
    coords: dict[str, Any] = {"time": ((), data["time"], labels.of("time"))}
    if len(corners):
        dims, shape = ["cell"], [len(corners)]
        for a, axis in enumerate(AXES[:2]):
            coords[axis] = ("cell", columns.pop(axis).copy(), labels.of(axis))
            coords[f"corner_{axis}"] = (("cell", "corner"), corners[..., a].copy(), labels.of(axis))
    else:
        axes = AXES[: len(data["edges"])]
        dims, shape = list(axes[::-1]), [len(edges) - 1 for edges in data["edges"][::-1]]
        for axis in axes:
            line = tuple(slice(None) if dim == axis else 0 for dim in dims)
            for name in (axis, f"d{axis}"):
                coords[name] = (
                    axis,
                    columns.pop(name).reshape(shape)[line].copy(),
                    labels.of(name),
                )
    if "volume" in columns:
        coords["volume"] = (dims, columns.pop("volume").reshape(shape).copy(), labels.of("volume"))
    if solid.any():
        coords["solid"] = (dims, solid.reshape(shape))
    variables = {
        name: (dims, np.where(solid, np.nan, values).reshape(shape), labels.of(name))
        for name, values in columns.items()
    }
    return xr.Dataset(variables, coords)


def snapshots_dataset(snapshots: Sequence[core.FieldsData], labels: Labels) -> xr.Dataset:
    """Return snapshots of one mesh, along `time`."""
    frames = [fields_dataset(data, labels) for data in snapshots]
    # Only a film's last frame has the parts in phase and in quadrature.
    frames[-1] = frames[-1].drop_vars(set(frames[-1].data_vars) - set(frames[0].data_vars))
    return xr.concat(
        frames, "time", data_vars="all", coords="minimal", compat="override", join="exact"
    )


def table_dataset(columns: core.Columns, labels: Labels, owners: Iterable[str] = ()) -> xr.Dataset:
    """Return a table whose first column is its coordinate."""
    clock, names = next(iter(columns), ""), list(owners)
    variables = {
        name: (clock, values.astype(int if name == "iteration" else float), labels.of(name, names))
        for name, values in columns.items()
    }
    return xr.Dataset(variables)


def boundary_dataset(columns: core.Columns, labels: Labels) -> xr.Dataset:
    """Return the loads along a boundary, over its elements."""
    table = xr.Dataset({n: ("element", v.copy(), labels.of(n)) for n, v in columns.items()})
    places = [*AXES, "dx", "dy", "dz", "normal_x", "normal_y", "normal_z", "area"]
    return table.set_coords([name for name in places if name in columns])


def f_attributes(labels: Labels, velocity_axes: int) -> tuple[dict[str, str], dict[str, str]]:
    """Return the attributes of f and of its quadrature weights."""
    of_f, of_weight = ("s³/m⁶", "m³/s³") if velocity_axes == 3 else ("s²/m⁵", "m²/s²")
    return labels.attributes("f", of_f), labels.attributes("Quadrature weight", of_weight)


def distribution_array(data: core.SampleData, labels: Labels) -> xr.DataArray:
    """Return f at one point, over the components of velocity."""
    names = [f"velocity_{axis}" for axis in AXES]
    counts = [len(nodes) for nodes in data["nodes"]]
    of_f, of_weight = f_attributes(labels, 3 if counts[2] > 1 else 2)
    along_x, along_y, along_z = data["weights"]
    coords: dict[str, Any] = {
        name: (name, nodes, labels.of(name))
        for name, nodes in zip(names, data["nodes"], strict=True)
    }
    coords["weight"] = (names[::-1], along_x * along_y[:, None] * along_z[:, None, None], of_weight)
    for axis, place in zip(AXES, data["position"], strict=False):
        coords[axis] = ((), place, labels.of(axis))
    f = xr.DataArray(data["f"].reshape(counts[::-1]).copy(), coords, names[::-1], "f", of_f)
    return f if counts[2] > 1 else f.squeeze("velocity_z", drop=True)


def phase_array(f: core.Array, data: core.PhaseData, labels: Labels) -> xr.DataArray:
    """Return all of a solver's f, over `point`, any `species`, and `node`."""
    species = data["species"]
    dims = ["species", "node"] if species else ["node"]
    shape = [len(species), -1] if species else [-1]
    of_f, of_weight = f_attributes(labels, 3 if data["velocities"][2].any() else 2)
    coords: dict[str, Any] = {"species": species} if species else {}
    for axis, places in zip(AXES, data["positions"], strict=False):
        coords[axis] = ("point", places.copy(), labels.of(axis))
    coords["volume"] = ("point", data["volumes"].copy(), labels.of("volume"))
    for axis, speeds in zip(AXES, data["velocities"], strict=True):
        name = f"velocity_{axis}"
        coords[name] = (dims, speeds.reshape(shape).copy(), labels.of(name))
    coords["weight"] = (dims, data["weights"].reshape(shape).copy(), of_weight)
    attrs = of_f | {"symmetries": ", ".join(data["symmetries"])}
    return xr.DataArray(
        f.reshape(len(data["volumes"]), *shape), coords, ["point", *dims], "f", attrs
    )

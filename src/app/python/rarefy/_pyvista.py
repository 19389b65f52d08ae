"""Converts a snapshot to PyVista, which is an optional extra."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._load import core


def _unstructured(pyvista: Any, corners: core.Array) -> Any:
    places, index = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    index = index.reshape(-1, 4)
    triangle = index[:, 2] == index[:, 3]
    rows = np.column_stack([np.where(triangle, 3, 4), index])
    used = np.ones(rows.shape, bool)
    used[triangle, 4] = False
    types = np.where(triangle, pyvista.CellType.TRIANGLE, pyvista.CellType.QUAD).astype(np.uint8)
    points = np.column_stack([places, np.zeros(len(places))])
    return pyvista.UnstructuredGrid(rows[used], types, points)


def pyvista_grid(data: core.FieldsData) -> Any:
    """Return the mesh, with each field and vector as cell data."""
    try:
        import pyvista
    except ImportError as error:
        raise ImportError("to_pyvista needs PyVista: pip install pyvista") from error

    if len(data["corners"]):
        grid = _unstructured(pyvista, data["corners"])
    else:
        grid = pyvista.RectilinearGrid(*(edges.copy() for edges in data["edges"] or [np.zeros(1)]))
    columns = data["columns"]
    solid = columns["solid"] != 0
    for name, values in columns.items():
        grid.cell_data[name] = values.copy() if name == "solid" else np.where(solid, np.nan, values)
    for name in columns:
        for vector in ("velocity", "heat_flux"):
            if name.startswith(f"{vector}_x"):
                suffix = name[len(vector) + 2 :]
                parts = [grid.cell_data[f"{vector}_{axis}{suffix}"] for axis in "xyz"]
                if vector + suffix not in columns:
                    grid.cell_data[vector + suffix] = np.column_stack(parts)
    return grid

"""The collision operator, on the caller's own arrays."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._case import yaml_of
from ._errors import InputError
from ._load import core

Kernel = tuple[Callable[[float], float], Callable[[float], float]]


class Collisions:
    """The fast spectral Boltzmann operator as published, without the solver's repairs.

    It conserves momentum and energy, and vanishes on a Maxwellian, to the accuracy of the grid.

    Args:
        gas: One monatomic gas, as a case's `gas` takes it. Or the two functions (a, b) of a
            Carleman kernel a(|x|) b(|y|); hard spheres of diameter d have a = b = d.
        half_width: Of the box of velocities. About 8 sqrt(kT/m) suits most uses.
        modes: N, the points along each axis.
        dimensions: Of velocity space: 2 or 3.
        directions: M.
        terms: Of a VHS or VSS kernel.
        single_precision: For the transforms.
        reduced_units: Whether `gas` is in those.

    Attributes:
        points: The velocities along each axis: the centres of `modes` equal cells.
        shape: That of one distribution.
    """

    def __init__(
        self,
        gas: str | Mapping[str, Any] | Kernel,
        half_width: float,
        *,
        modes: int = 32,
        dimensions: int = 3,
        directions: int = 8,
        terms: int = 4,
        single_precision: bool = False,
        reduced_units: bool = False,
    ) -> None:
        grid = core.CollisionGrid(
            half_width, modes, dimensions, directions, terms, single_precision
        )
        if isinstance(gas, tuple) and len(gas) == 2 and all(map(callable, gas)):
            self._engine = core.Collisions.of_kernel(*gas, grid)
        else:
            self._engine = core.Collisions.of_gas(yaml_of(gas), grid, reduced_units)
        self._lock = threading.Lock()
        self.points: core.Array = self._engine.points()
        self.shape: tuple[int, ...] = (modes,) * dimensions

    def __call__(
        self, f: ArrayLike, g: ArrayLike | None = None, *, out: core.Array | None = None
    ) -> core.Array:
        """Return Q(f, f); or Q(f, g), the change of g as its molecules are scattered by f's.

        The last axes of an array are v_x, v_y and v_z, and any before them number several
        distributions. A C-contiguous array of float64 is read where it lies, and others are
        converted. The result goes into `out`, if that is given.
        """
        first = self._readable(f, "f")
        second = first if g is None else self._readable(g, "g")
        if second.shape != first.shape:
            raise InputError(f"f has the shape {first.shape}, and g {second.shape}")
        if out is None:
            out = np.empty(first.shape)
        elif not (
            isinstance(out, np.ndarray)
            and out.shape == first.shape
            and out.dtype == first.dtype
            and out.flags.carray
        ):
            raise InputError(f"out must be a writable, C-contiguous float64 array of {first.shape}")
        elif np.may_share_memory(out, first) or np.may_share_memory(out, second):
            raise InputError("out must not overlap f or g")
        with self._lock:
            for index in np.ndindex(first.shape[: -len(self.shape)]):
                self._engine.evaluate(first[index], second[index], out[index])
        return out

    def _readable(self, values: ArrayLike, name: str) -> core.Array:
        array = np.asarray(values)
        if array.shape[-len(self.shape) :] != self.shape or array.dtype.kind not in "biuf":
            raise InputError(
                f"{name} must be real, with a shape that ends in {self.shape}; "
                f"it is {array.dtype} of {array.shape}"
            )
        return np.require(array, float, ["C", "A"])

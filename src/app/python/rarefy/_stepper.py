"""A run that the caller steps, and whose f it can read and set."""

from __future__ import annotations

import operator
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from . import _datasets
from ._case import Case, Overrides, PathLike, request_for
from ._errors import InputError, warn
from ._labels import Labels
from ._listener import Listener, ProgressChoice
from ._load import core
from ._ranks import from_first_rank
from ._result import Result
from ._run import checked, result_of


class Stepper:
    """A run, one step at a time. The arguments are those of `run`.

    Making it chooses the grids from the case, as `run` does, and sets the initial state. Unless f
    is set, its result is that of `run` to the bit. As a context, it frees its memory and its folder
    at the end.
    """

    def __init__(
        self,
        case: Case,
        *,
        set: Overrides = None,
        folder: PathLike | None = None,
        resume: bool = False,
        overwrite: bool = False,
        progress: ProgressChoice = None,
        share_among_ranks: bool = True,
    ) -> None:
        self._progress = progress
        self._lock = threading.Lock()
        self._phase: core.PhaseData | None = None
        with (
            request_for(case, set, folder, resume, overwrite, share_among_ranks) as request,
            Listener(progress) as listener,
        ):
            engine = core.Run(request)
            try:
                engine.begin(listener)
            except BaseException:
                engine.close()
                raise
        self._request = request
        self._engine: core.Run | None = engine
        self._state = engine.state()
        self._labels = Labels(*engine.geometry())

    @property
    def steps(self) -> int:
        """The time steps, or the steady iterations, taken so far."""
        return self._state[0]

    @property
    def time(self) -> float:
        """The time reached."""
        return self._state[1]

    @property
    def finished(self) -> bool:
        """Whether there is no step left to take."""
        return self._state[2]

    @property
    def fields(self) -> xr.Dataset:
        """A copy of the present state, laid out as `Result.fields`."""
        with self._turn() as engine:
            data = from_first_rank(engine.fields(), self._request.shared)
        return _datasets.fields_dataset(data, self._labels)

    def step(self, count: int = 1) -> None:
        """Take `count` steps, or fewer if the run ends. A failure raises ConvergenceError."""
        count = operator.index(count)
        if count < 0:
            raise InputError(f"a run cannot take {count} steps")
        with self._turn() as engine, Listener(self._progress) as listener:
            engine.advance(listener, min(count, 2**62))
            failed = engine.failed()
        if failed:
            self.finish()

    def get_f(self) -> xr.DataArray:
        """Return a copy of f, over `point`, `species` if the case names any, and `node`.

        Its coordinates are `x` (and `y`, `z`), `volume`, `velocity_x` to `velocity_z`, and
        `weight`: `(f * f.weight).sum("node")` is the number density. The attribute `symmetries`
        says which the nodes take for granted.
        """
        with self._turn() as engine:
            f = from_first_rank(engine.get_f(), self._request.shared)
            return _datasets.phase_array(f, self._phase_data(engine), self._labels)

    def set_f(self, values: ArrayLike, *, symmetric: bool = False) -> None:
        """Replace f, by anything that broadcasts to `get_f()`: by name if it is a DataArray.

        Molecules keep the rotational temperature of their place. The run then makes no estimate of
        its discretisation error. Where the grid is folded by a symmetry, this warns that f is
        taken to have it too, unless `symmetric` says that it does.
        """
        with self._turn() as engine:
            phase = self._phase_data(engine)
            engine.set_f(_flat_f(values, phase))
        if phase["symmetries"] and not symmetric:
            warn(
                f"f is taken to be {', and '.join(phase['symmetries'])}, as the case is; pass "
                "symmetric=True if it is, or else set `velocity_grid.symmetry` to none"
            )

    def finish(self, *, check: bool = True) -> Result:
        """Take the remaining steps, write any files, and return the result, as `run` does."""
        return checked(self._conclude(stop=False), check)

    def stop(self) -> Result:
        """End the run where it is, with a checkpoint in any folder, and return what it has."""
        return self._conclude(stop=True)

    def close(self) -> None:
        """Free the run's memory and its folder, and write nothing more."""
        if self._engine is not None:
            with self._turn() as engine:
                self._engine = None
                engine.close()

    def __enter__(self) -> Stepper:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<rarefy.Stepper: step {self.steps}, time {self.time:g}>"

    def _conclude(self, stop: bool) -> Result:
        with self._turn() as engine, Listener(self._progress) as listener:
            self._engine = None
            try:
                data = engine.finish(listener, stop)
            finally:
                self._state = (*engine.state()[:2], True)
                engine.close()
        return result_of(data, self._request)

    def _phase_data(self, engine: core.Run) -> core.PhaseData:
        if self._phase is None:
            self._phase = from_first_rank(engine.phase_points(), self._request.shared)
        return self._phase

    @contextmanager
    def _turn(self) -> Iterator[core.Run]:
        if not self._lock.acquire(blocking=False):
            raise InputError("this Stepper is in use, by another thread or by its own callback")
        try:
            if self._engine is None:
                raise InputError("this Stepper has ended; make another")
            yield self._engine
        finally:
            if self._engine is not None:
                self._state = self._engine.state()
            self._lock.release()


def _flat_f(values: ArrayLike, phase: core.PhaseData) -> core.Array:
    species = phase["species"]
    sizes = {
        "point": len(phase["volumes"]),
        **({"species": len(species)} if species else {}),
        "node": len(phase["weights"]) // max(len(species), 1),
    }
    try:
        if isinstance(values, xr.DataArray):
            if species and "species" in values.indexes:
                values = values.sel(species=species)
            absent = [dim for dim in sizes if dim not in values.dims]
            values = xr.DataArray(values.variable).expand_dims(absent).transpose(*sizes).values
        array = np.broadcast_to(np.asarray(values), tuple(sizes.values()))
        return np.ascontiguousarray(array.astype(float, casting="same_kind", copy=False)).ravel()
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"f must be real, with the sizes {sizes}: {error}") from None

"""Gives every MPI rank the same answer."""

import pickle
from typing import TypeVar, cast

from ._load import core

T = TypeVar("T")


def from_first_rank(value: T | None, shared: bool) -> T:
    """Return rank 0's value on every rank that shares the run. All of them must call this."""
    rank, count = core.rank_and_count(shared)
    if count > 1:
        received = core.broadcast(pickle.dumps(value) if rank == 0 else b"")
        if rank > 0:
            value = pickle.loads(received)
    return cast(T, value)

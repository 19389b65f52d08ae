"""The extension, from src/app/python/extension. The aliases and the dicts exist only as types."""

from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray
from typing_extensions import NotRequired

Array: TypeAlias = NDArray[np.float64]
Columns: TypeAlias = dict[str, Array]

class FieldsData(TypedDict):
    time: float
    edges: list[Array]
    corners: Array  # x and y of each cell's four; empty on a rectilinear mesh
    axisymmetric: bool
    columns: Columns

class SampleData(TypedDict):
    nodes: list[Array]
    weights: list[Array]
    f: Array
    position: Array

class PhaseData(TypedDict):
    positions: list[Array]
    volumes: Array
    species: list[str]
    velocities: list[Array]
    weights: Array
    symmetries: list[str]

class ResultData(TypedDict):
    summary: str
    case: str
    fields: FieldsData
    history: Columns
    probes: Columns
    duct: Columns
    boundaries: dict[str, Columns]
    distributions: dict[tuple[int, str], SampleData]
    snapshots: NotRequired[list[FieldsData]]  # a folder's are read when they are wanted
    kept: NotRequired[KeptResult]
    files: NotRequired[dict[str, bytes]]  # in place of `kept`, after pickling

class Listener(Protocol):
    every_step: bool
    def step(self, steps: int, time: float, fraction: float, error: float | None) -> None: ...
    def show(self, fraction: float, line: str) -> None: ...
    def notice(self, line: str) -> None: ...
    def warning(self, line: str) -> None: ...

class KeptResult:
    def files(self) -> dict[str, bytes]: ...

class Request:
    file: Path | None
    text: str
    overrides: list[str]
    folder: Path | None
    resume: bool
    overwrite: bool
    shared: bool

class Run:  # where a call may return None, it does on all ranks but the first
    def __init__(self, request: Request, /) -> None: ...
    def run(self, listener: Listener, /) -> ResultData | None: ...
    def begin(self, listener: Listener, /) -> None: ...
    def advance(self, listener: Listener, steps: int, /) -> None: ...
    def finish(self, listener: Listener, stop: bool, /) -> ResultData | None: ...
    def state(self) -> tuple[int, float, bool]: ...  # steps, time, finished
    def geometry(self) -> tuple[bool, int, bool]: ...  # reduced units, dimensions, axisymmetric
    def failed(self) -> bool: ...
    def fields(self) -> FieldsData | None: ...
    def phase_points(self) -> PhaseData | None: ...
    def get_f(self) -> Array | None: ...
    def set_f(self, f: Array, /) -> None: ...
    def close(self) -> None: ...

class CollisionGrid:
    def __init__(
        self,
        half_width: float,
        modes: int,
        dimensions: int,
        directions: int,
        terms: int,
        single_precision: bool,
        /,
    ) -> None: ...

class Collisions:
    @staticmethod
    def of_gas(gas: str, grid: CollisionGrid, reduced_units: bool, /) -> Collisions: ...
    @staticmethod
    def of_kernel(
        a: Callable[[float], float], b: Callable[[float], float], grid: CollisionGrid, /
    ) -> Collisions: ...
    def points(self) -> Array: ...
    def evaluate(self, f: Array, g: Array, q: Array) -> None: ...

def main(arguments: list[bytes], /) -> int: ...
def version() -> str: ...
def start(threads: int, /) -> int: ...
def rank_and_count(shared: bool, /) -> tuple[int, int]: ...
def broadcast(given: bytes, /) -> bytes: ...
def end_idle_threads() -> None: ...
def plan(request: Request, /) -> str: ...
def read_folder(folder: Path, /) -> ResultData: ...
def read_snapshot(file: Path, /) -> FieldsData: ...
def field_labels() -> dict[str, tuple[str, str]]: ...
def variation_values(text: str, /) -> list[str]: ...
def sweep(
    request: Request, listener: Listener, varied: list[tuple[str, list[str]]], together: bool, /
) -> str: ...
def converge(request: Request, listener: Listener, /) -> tuple[str, str]: ...
def compare(
    result: Path,
    reference: Path,
    tolerance: float | None,
    columns: str,
    at: str,
    report: Path | None,
) -> tuple[str, str]: ...

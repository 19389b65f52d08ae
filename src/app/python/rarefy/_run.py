"""Runs a case to its end."""

from __future__ import annotations

import operator

from ._case import Case, Overrides, PathLike, request_for
from ._errors import report_failure
from ._listener import Listener, ProgressChoice
from ._load import core
from ._ranks import from_first_rank
from ._result import Result

__version__: str = core.version()


def start(threads: int = 0) -> int:
    """Choose the number of threads, before any other call. Return the number in use.

    By default it is KOKKOS_NUM_THREADS, else OMP_NUM_THREADS, else the cores that are free to use.
    """
    return core.start(operator.index(threads))


def plan(case: Case, *, set: Overrides = None) -> str:
    """Validate a case, and return it as YAML with the planner's first choices filled in."""
    with request_for(case, set) as request:
        return core.plan(request)


def run(
    case: Case,
    *,
    set: Overrides = None,
    folder: PathLike | None = None,
    resume: bool = False,
    overwrite: bool = False,
    progress: ProgressChoice = None,
    check: bool = True,
    share_among_ranks: bool = True,
) -> Result:
    """Solve a case.

    Args:
        case: A dict with the keys of a case file; the path of a file, or of a folder that holds
            case.yaml; or the name of a shipped case.
        set: Values for dotted keys, such as `{"initial.0.pressure": "50 Pa"}`.
        folder: Where to write the result files. With none, nothing is written.
        resume: Continue from the folder's checkpoint.
        overwrite: Replace the results of another case in the folder.
        progress: Whether to show a bar; by default, in a terminal or a notebook. Or a function,
            which gets a `Progress` before the first step and after each.
        check: If false, a run that falls short gives a warning in place of the exception.
        share_among_ranks: Under MPI, true if every rank makes this call for one case, and false
            if each solves its own.

    Raises:
        InputError: The case is not valid.
        ConvergenceError: The run broke down or did not converge. Its `result` has the last state.
        RunError: A file could not be written.
        KeyboardInterrupt: After Ctrl-C, once any folder has its checkpoint and results.
    """
    with (
        request_for(case, set, folder, resume, overwrite, share_among_ranks) as request,
        Listener(progress) as listener,
    ):
        engine = core.Run(request)
        try:
            data = engine.run(listener)
        finally:
            engine.close()
    return checked(result_of(data, request), check)


def result_of(data: core.ResultData | None, request: core.Request) -> Result:
    """Return, on every rank, the result that the first has."""
    result = None
    if data is not None:
        if request.resume:  # the earlier snapshots are in the folder alone
            del data["snapshots"]
        result = Result(data, request.folder)
        result._snapshot_data()
    return from_first_rank(result, request.shared)


def checked(result: Result, check: bool) -> Result:
    """Return the result, once any failure has been reported."""
    if not result.converged:
        report_failure(result.summary.get("failure", "the run did not converge"), result, check)
    return result

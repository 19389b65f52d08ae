"""A deterministic Boltzmann solver for rarefied gas flows.

    result = rarefy.run("couette", set={"accuracy": "draft"})
    result.fields["velocity_y"].plot()
    result.summary["boundaries"]["x_min"]["traction"]

A case has the keys of a case file. docs/python.md is the manual of this package.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

# Each name is imported at its first use, so that the command starts without NumPy and xarray.
_HOMES = {
    "Collisions": "_collisions",
    "Comparison": "_compare",
    "Convergence": "_studies",
    "ConvergenceError": "_errors",
    "InputError": "_errors",
    "Progress": "_listener",
    "RarefyWarning": "_errors",
    "Result": "_result",
    "RunError": "_errors",
    "Stepper": "_stepper",
    "__version__": "_run",
    "compare": "_compare",
    "converge": "_studies",
    "open": "_result",
    "plan": "_run",
    "run": "_run",
    "shipped_cases": "_case",
    "start": "_run",
    "sweep": "_studies",
}

if _TYPE_CHECKING:
    from ._case import shipped_cases as shipped_cases
    from ._collisions import Collisions as Collisions
    from ._compare import Comparison as Comparison
    from ._compare import compare as compare
    from ._errors import ConvergenceError as ConvergenceError
    from ._errors import InputError as InputError
    from ._errors import RarefyWarning as RarefyWarning
    from ._errors import RunError as RunError
    from ._listener import Progress as Progress
    from ._result import Result as Result
    from ._result import open as open
    from ._run import __version__ as __version__
    from ._run import plan as plan
    from ._run import run as run
    from ._run import start as start
    from ._stepper import Stepper as Stepper
    from ._studies import Convergence as Convergence
    from ._studies import converge as converge
    from ._studies import sweep as sweep
else:
    # A star import must not replace the built-in `open`.
    __all__ = [name for name in _HOMES if name not in ("open", "__version__")]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'rarefy' has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f".{_HOMES[name]}", __name__), name)
        return value

    def __dir__() -> list[str]:
        return sorted(_HOMES)

"""The package's exceptions and its warning."""

import os
import sys
import warnings
from types import FrameType
from typing import Any


class InputError(ValueError):
    """The case or an argument is at fault. The message says where, what, and how to mend it."""

    __module__ = "rarefy"


class RunError(RuntimeError):
    """The input was valid but the work failed, as when a file cannot be written."""

    __module__ = "rarefy"


class ConvergenceError(RunError):
    """A run broke down or did not converge. `result` is what the call would have returned."""

    __module__ = "rarefy"

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


class RarefyWarning(UserWarning):
    """A doubt about a result: what the command prints after `warning:`."""

    __module__ = "rarefy"


def warn(message: str) -> None:
    """Warn at the user's line that called the package."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame = frame.f_back
        level += 1
    warnings.warn(message, RarefyWarning, stacklevel=level)


def report_failure(message: str, result: object, check: bool) -> None:
    """Make sure that work which fell short is noticed."""
    if check:
        raise ConvergenceError(message, result)
    warn(message)

"""Shows a run's progress, and turns its warnings into Python's."""

import atexit
import os
import shutil
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from time import sleep
from typing import TypeAlias

from ._case import without_line
from ._errors import InputError, warn

_BAR_WIDTH = 20


@dataclass(frozen=True)
class Progress:
    """How far a run has come. `fraction` is of its work; only a steady run has an estimate."""

    steps: int
    time: float
    fraction: float
    error_estimate: float | None


ProgressChoice: TypeAlias = bool | Callable[[Progress], object] | None


def _someone_watches() -> bool:
    stream = sys.stderr
    in_notebook = type(stream).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(stream, "isatty") and stream.isatty())


_active: set["Listener"] = set()
_exiting = threading.Event()
os.register_at_fork(after_in_child=_active.clear)


@atexit.register
def _stop_daemon_runs() -> None:
    """Stop the runs of daemon threads. Python would end them in mid-step, and so abort."""
    _exiting.set()
    while _active:
        sleep(0.01)


def _heed_exit() -> None:
    if _exiting.is_set() and threading.current_thread().daemon:
        raise SystemExit


class Listener:
    """What the extension calls during a run. As a context, it clears its bar at the end."""

    def __init__(self, progress: ProgressChoice) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress must be True, False or a function, and not {progress!r}")
        self._callback = progress if callable(progress) else None
        self._visible = progress is True or (progress is None and _someone_watches())
        self._shown = 0  # the length of the bar's line
        self.every_step = self._callback is not None

    def __enter__(self) -> "Listener":
        _heed_exit()
        _active.add(self)
        return self

    def __exit__(self, *_: object) -> None:
        _active.discard(self)
        self._clear()

    def step(self, steps: int, time: float, fraction: float, error: float | None) -> None:
        if self._callback is not None:
            self._callback(Progress(steps, time, fraction, error))

    def show(self, fraction: float, line: str) -> None:
        _heed_exit()
        if not self._visible:
            return
        filled = int(_BAR_WIDTH * min(max(0.0, fraction), 1.0))
        text = f"[{'#' * filled:-<{_BAR_WIDTH}}] {line}"
        if sys.stderr.isatty():  # a line that wraps cannot be replaced
            text = text[: shutil.get_terminal_size().columns - 1]
        covered, self._shown = self._shown, len(text)
        self._write(f"\r{text:<{covered}}")

    def notice(self, line: str) -> None:
        if self._visible:
            self._clear()
            self._write(line + "\n")

    def warning(self, line: str) -> None:
        self._clear()
        warn(without_line(line))

    def _clear(self) -> None:
        if self._shown:
            self._write("\r" + " " * self._shown + "\r")
        self._shown = 0

    @staticmethod
    def _write(text: str) -> None:
        print(text, end="", file=sys.stderr, flush=True)

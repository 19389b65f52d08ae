"""Prints what each of a thousand small runs keeps in memory, and costs beyond its solve."""

import ctypes
import gc
import os
import sys
import time
import warnings

import rarefy
from support import TUBE

if os.environ.get("PYTHONMALLOC") != "malloc":  # so that the C library counts Python's objects too
    os.execve(sys.executable, sys.orig_argv, os.environ | {"PYTHONMALLOC": "malloc"})

RUNS = 1000
CASE = TUBE | {
    "domain": {"x": {"from": 0, "to": 1, "cells": 4}},
    "velocity_grid": {"modes": 12, "half_width": 5.5, "nodes": [0, 0, 0]},
    "solve": {"end_time": 0.05, "time_step": 0.05, "method": "strang"},
}


class HeapFigures(ctypes.Structure):
    """glibc's mallinfo2."""

    _fields_ = (("figures", ctypes.c_size_t * 10),)


def bytes_in_use():
    gc.collect()
    mallinfo2 = ctypes.CDLL(None).mallinfo2
    mallinfo2.restype = HeapFigures
    figures = mallinfo2().figures
    return figures[4] + figures[7]  # mapped, and on the heap


def solve(count):
    """Return the seconds that the runs themselves report."""
    return sum(rarefy.run(CASE).summary["wall_seconds"] for _ in range(count))


warnings.simplefilter("ignore", rarefy.RarefyWarning)
solve(RUNS // 5)  # fills the caches
before, start = bytes_in_use(), time.perf_counter()
solving = solve(RUNS)
beyond = time.perf_counter() - start - solving
print(f"bytes_kept_per_run = {(bytes_in_use() - before) / RUNS}")
print(f"milliseconds_solving = {1e3 * solving / RUNS:.2f}")
print(f"milliseconds_beyond = {1e3 * beyond / RUNS:.2f}")

"""Small cases, and ways to run the command and a fresh Python."""

import csv
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[3]
GATE_CASES = ROOT / "tools" / "gate-cases"
OLD_RESULTS = ROOT / "tests" / "promises" / "18da548"

COUETTE = {
    "gas": "argon",
    "domain": {"x": {"from": 0, "to": "1 mm", "cells": 4}},
    "initial": [{"knudsen": 0.5, "temperature": 273}],
    "boundaries": {
        "x_min": {"type": "wall", "temperature": 273, "velocity": [0, -50, 0]},
        "x_max": {"type": "wall", "temperature": 273, "velocity": [0, 50, 0]},
    },
    "collision": {"operator": "bgk"},
    "solve": {"steady": True},
    "accuracy": "draft",
}

TUBE = {
    "units": "reduced",
    "gas": {"model": "hard-sphere", "knudsen": 0.3},
    "domain": {"x": {"from": 0, "to": 1, "cells": 48}},
    "initial": [
        {"number_density": 1, "temperature": 1},
        {"x": [0.5, 1], "number_density": 0.5, "temperature": 1},
    ],
    "boundaries": {"x_min": {"type": "specular"}, "x_max": {"type": "specular"}},
    "collision": {"operator": "bgk"},
    "solve": {"end_time": 0.2, "method": "strang"},
    "output": {"every": 0.05, "probes": [[0.6]], "distributions": [[0.5]]},
    "accuracy": "draft",
}

# Every setting is pinned, so it starts at once; and it would take minutes to end.
ENDLESS = TUBE | {
    "velocity_grid": {"modes": 16, "half_width": 6},
    "solve": {"end_time": 1e4, "time_step": 0.01, "method": "strang"},
    "output": {},
}


def command(*words, status=0):
    done = subprocess.run(
        [os.environ["RAREFY_COMMAND"], *map(str, words)], capture_output=True, text=True
    )
    assert done.returncode == status, done.stderr
    return done


def python(*words, launcher=(), **variables):
    """Run a fresh interpreter that can import this module, and return what it printed."""
    path = os.pathsep.join([os.environ.get("PYTHONPATH", "."), str(Path(__file__).parent)])
    done = subprocess.run(
        [*launcher, sys.executable, *map(str, words)],
        env=os.environ | {"PYTHONPATH": path} | variables,
        capture_output=True,
        text=True,
        timeout=900,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def read_csv(file):
    """Read a table without the package, and to the last bit."""
    with open(file, newline="") as stream:
        header, *rows = csv.reader(stream)
    return {
        name: np.array([row[i] if name == "boundary" else float(row[i]) for row in rows])
        for i, name in enumerate(header)
    }


def timeless(summary):
    return {key: value for key, value in summary.items() if key != "wall_seconds"}


def assert_same(first, second):
    assert timeless(first.summary) == timeless(second.summary)
    for part in ("fields", "snapshots", "history", "probes"):
        assert getattr(first, part).identical(getattr(second, part)), part
    assert first.boundaries.keys() == second.boundaries.keys()
    for name, loads in first.boundaries.items():
        assert loads.identical(second.boundaries[name]), name

"""Sweeps, error bars and comparisons are the command's."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rarefy
from support import COUETTE, TUBE, command


@pytest.fixture
def case_file():
    Path("gap.yaml").write_text(json.dumps(COUETTE))
    return "gap.yaml"


def test_a_sweep_is_the_commands(case_file):
    table = rarefy.sweep(
        COUETTE, {"initial.0.knudsen": "0.3:1.2:3:log", "gas": ["argon", "helium"]}
    )
    assert [file.name for file in Path().iterdir()] == [case_file]
    varied = ["--vary", "initial.0.knudsen=0.3:1.2:3:log", "--vary", "gas=argon,helium"]
    command("sweep", case_file, "-o", "out", *varied)
    theirs = pd.read_csv("out/sweep.csv", dtype=str).drop(columns="folder")
    theirs["converged"] = theirs["converged"] == "true"
    for name in theirs.columns.drop(["gas", "converged"]):
        theirs[name] = theirs[name].map(float)
    ours = table.drop(columns=["warnings", "failure"])
    pd.testing.assert_frame_equal(ours, theirs, check_exact=True, check_dtype=False)


def test_keys_that_move_together_keep_their_values():
    speeds = np.array([[0, 100 / 3, 0], [0, 100, 0]])
    varied = {"boundaries.x_max.velocity": speeds, "name": ["a, b", "c: d"]}
    table = rarefy.sweep(COUETTE, varied, together=True, folder="out")
    np.testing.assert_array_equal(np.stack(table["boundaries.x_max.velocity"]), speeds)
    for row in table.to_dict("records"):
        summary = rarefy.open(Path("out", row["folder"])).summary
        assert summary["name"] == row["name"]
        assert summary["boundaries"]["x_min"]["traction"][1] == row["x_min.traction_y"]


def test_a_failed_run_is_reported_after_the_rest():
    with pytest.raises(rarefy.ConvergenceError, match="max_iterations=1: not converged") as caught:
        rarefy.sweep(
            COUETTE,
            {"solve.max_iterations": [1, 100]},
            set={"collision.operator": "boltzmann", "solve.tolerance": 1e-5},
        )
    table = caught.value.result
    assert list(table["converged"]) == [False, True]
    assert list(table["x_min.traction_y"].isna()) == [True, False]


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "name a key to vary"),
        (["gas"], "vary must be a dict"),
        ({"gas": []}, "has no values"),
        ({"initial.0.knudsen": 1}, "needs a list of values"),
        ({"initial.0.knudsen": "1:2"}, "write a range as"),
        ({"initial.0.knudsen": [1, -1]}, "with initial.0.knudsen=-1"),
    ],
)
def test_a_bad_sweep(vary, message):
    with pytest.raises(rarefy.InputError, match=message):
        rarefy.sweep(COUETTE, vary)


def test_error_bars_are_the_commands(case_file):
    bars = rarefy.converge(case_file)
    theirs = json.loads(command("converge", case_file, "-o", "out", "--json").stdout)
    assert bars.complete
    assert list(bars.sources.index) == list(theirs["sources"])
    for name, figure in theirs["figures"].items():
        assert list(bars.figures.loc[name, ["value", "error"]]) == [
            figure["value"],
            figure["error"],
        ]
    assert bars.profiles.loc["velocity_y", "error"] == theirs["profiles"]["velocity_y"]["error"]
    assert "x_min.traction_y" in str(bars)


def test_a_comparison_is_the_commands():
    reference = rarefy.shipped_cases()["couette"] / "reference.csv"
    result = rarefy.run("couette", set={"accuracy": "draft"}, folder="out")
    theirs = json.loads(command("compare", "out", reference, "--json", "--no-report").stdout)
    for source in (result, "out", rarefy.open("out")):
        comparison = rarefy.compare(source, reference)
        assert comparison
        assert dict(comparison.fields["rms"]) == {k: v["rms"] for k, v in theirs["fields"].items()}
        assert list(comparison.walls["result"]) == [wall["result"] for wall in theirs["walls"]]
    assert not list(Path("out").glob("compare*"))

    slower = rarefy.run("couette", set={"accuracy": "draft", "boundaries.x_max.velocity.1": 100})
    failed = rarefy.compare(slower, reference, report="page")
    assert not failed
    assert not failed.fields.loc["velocity_y", "passed"]
    assert "rarefy-" not in failed.text
    assert Path("page/report.html").exists()


def test_a_time_series_is_compared_in_memory():
    result = rarefy.run(TUBE)
    trace = result.probes["probe_0.pressure"].rename("pressure").to_series()
    trace.to_csv("gauge.csv")
    assert rarefy.compare(result, "gauge.csv", at="probe_0", tolerance=1e-9)
    (1.2 * trace).to_csv("gauge.csv")
    assert not rarefy.compare(result, "gauge.csv", at="probe_0")

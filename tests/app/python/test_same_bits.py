"""Python gives the command's numbers to the bit: in memory, and from a folder."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import rarefy
from support import GATE_CASES, OLD_RESULTS, assert_same, command, read_csv, timeless

pytestmark = pytest.mark.filterwarnings("ignore::rarefy.RarefyWarning")


def assert_holds_the_files(result, folder):
    assert timeless(result.summary) == timeless(json.loads((folder / "summary.json").read_text()))
    fields = result.fields
    like = fields["temperature"]
    gas = ~fields["solid"].values.ravel() if "solid" in fields else slice(None)
    for name, column in read_csv(folder / "profile.csv").items():
        ours = fields[name].broadcast_like(like).transpose(*like.dims).values.ravel()
        np.testing.assert_array_equal(ours[gas], column, name)
    for part, table in (("history", result.history), ("probes", result.probes)):
        file = folder / f"{part}.csv"
        columns = read_csv(file) if file.exists() else {}
        assert set(table.variables) == set(columns)
        for name, column in columns.items():
            np.testing.assert_array_equal(table[name], column, name)
    if (folder / "boundaries.csv").exists():
        columns = read_csv(folder / "boundaries.csv")
        owners = columns.pop("boundary")
        for owner in set(owners):
            for name, column in columns.items():
                ours = result.boundaries[owner][name]
                np.testing.assert_array_equal(ours, column[owners == owner], name)


@pytest.mark.slow
@pytest.mark.parametrize("case", sorted(GATE_CASES.glob("*.yaml")), ids=lambda file: file.stem)
def test_every_kind_of_case(case):
    result = rarefy.run(case)
    assert not list(Path().iterdir())
    command("run", case, "-o", "out")
    assert_holds_the_files(result, Path("out"))
    assert_same(result, rarefy.open("out"))
    for dataset in (result.fields, result.history, result.probes, *result.boundaries.values()):
        unnamed = [name for name in dataset.variables if "long_name" not in dataset[name].attrs]
        assert set(unnamed) <= {"solid"}


def test_a_folder_has_the_commands_files():
    case = GATE_CASES / "mixture-tube.yaml"
    points = {"output.distributions": [[0]]}
    result = rarefy.run(case, folder="ours", set=points)
    command("run", case, "-o", "theirs", "--set", "output.distributions=[[0]]")
    names = {file.name for file in Path("theirs").iterdir() if file.is_file()}
    assert names == {file.name for file in Path("ours").iterdir() if file.is_file()}
    for name in names - {
        "summary.json",
        "checkpoint.h5",
        "report.html",
    }:  # these hold the wall time
        assert Path("ours", name).read_bytes() == Path("theirs", name).read_bytes(), name

    stored = rarefy.open("theirs")
    assert_holds_the_files(result, Path("theirs"))
    for species in next(iter(result.summary["boundaries"].values()))["species"]:
        assert result.distribution(0, species).identical(stored.distribution(0, species))


@pytest.mark.parametrize("name", ["uniform", "marching", "steady", "device"])
@pytest.mark.parametrize("state", ["stopped", "finished"])
def test_results_of_18da548_open(name, state):
    folder = OLD_RESULTS / name / state
    result = rarefy.open(folder)
    assert_holds_the_files(result, folder)
    assert result.snapshots.sizes["time"] == (folder / "fields.pvd").read_text().count("<DataSet")
    assert result.snapshots.isel(time=-1).identical(result.fields)


def test_a_run_of_18da548_resumes_as_with_the_command():
    old = OLD_RESULTS / "marching"
    for folder in ("ours", "theirs"):
        shutil.copytree(old / "stopped", folder)
    result = rarefy.run(old / "request.yaml", folder="ours", resume=True)
    command("run", old / "request.yaml", "-o", "theirs", "--resume")
    assert_same(result, rarefy.open("theirs"))
    assert list(result.snapshots["time"]) == [0, 0.5e-6, 1e-6]

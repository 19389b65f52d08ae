"""Ways to give a case, the form of a result, errors and warnings."""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.constants import Boltzmann

import rarefy
from support import COUETTE, GATE_CASES, TUBE, assert_same, command


def test_a_dict_a_file_and_a_folder_are_one_case():
    Path("gap").mkdir()
    Path("gap/case.yaml").write_text(json.dumps(COUETTE))
    expected = rarefy.run(COUETTE | {"name": "gap"})
    assert_same(rarefy.run("gap"), expected)
    assert_same(rarefy.run(Path("gap/case.yaml")), expected)
    assert [file.name for file in Path().rglob("*")] == ["gap", "case.yaml"]


def test_shipped_cases_are_the_commands():
    listed = [line.split()[0] for line in command("new").stdout.splitlines()[1:]]
    assert sorted(rarefy.shipped_cases()) == sorted(listed)
    Path("couette").mkdir()  # a folder of that name with no case does not hide it
    assert rarefy.run("couette", set={"accuracy": "draft"}).summary["name"] == "couette"
    with pytest.raises(rarefy.InputError, match=r'"couete" is not .* couette,'):
        rarefy.run("couete")


def test_numpy_values_keep_their_bits():
    speed = np.float64(100) / 3
    planned = rarefy.plan(
        COUETTE,
        set={
            "boundaries.x_max.velocity": np.array([0, speed, 0]),
            "solve.max_iterations": np.int32(7),
        },
    )
    assert f"[0, {float(speed)!r}, 0]" in planned
    assert "max_iterations: 7\n" in planned


@pytest.mark.parametrize("name", ["a: b", "{x}", "# no", "[1", "*a", "null", 'é "µ" \\', "a=b"])
def test_text_stays_text(name):
    assert rarefy.run(COUETTE, set={"name": name}).summary["name"] == name
    assert rarefy.run(COUETTE | {"name": name}).summary["name"] == name


def test_fields_have_coordinates_and_units():
    result = rarefy.run(COUETTE)
    fields = result.fields
    assert fields["temperature"].dims == ("x",)
    assert fields["temperature"].attrs == {"long_name": "Temperature", "units": "K"}
    assert fields["x"].units == "m"
    assert float(fields["dx"].sum()) == pytest.approx(1e-3)
    np.testing.assert_allclose(
        fields["pressure"], fields["number_density"] * Boltzmann * fields["temperature"], 1e-12
    )
    assert result.history["mass"].units == "kg/m²"
    assert result.history["x_min.mass_flux"].units == "kg/(m² s)"
    assert result.history["x_min.traction_y"].attrs["long_name"] == "Traction y at x_min"
    assert not result.probes


def test_snapshots_probes_and_f():
    result = rarefy.run(TUBE, folder="out")
    density = result.snapshots["number_density"]
    assert density.dims == ("time", "x")
    assert "units" not in density.attrs  # the case is in reduced units
    np.testing.assert_allclose(density["time"], [0, 0.05, 0.1, 0.15, 0.2])
    np.testing.assert_allclose((density * density["dx"]).sum("x"), 0.75, 1e-12)
    assert result.probes.sizes["time"] == result.summary["steps"] + 1

    f = result.distribution()
    there = result.fields["number_density"].sel(x=f["x"], method="nearest")
    assert float((f * f["weight"]).sum()) == pytest.approx(float(there), 1e-12)
    assert f.identical(rarefy.open("out").distribution())
    with pytest.raises(rarefy.InputError, match=r"it has \(0\)"):
        result.distribution(1)


def test_a_result_outlives_its_folder_and_pickling():
    result = rarefy.run(TUBE, folder="out")
    opened = rarefy.open("out")
    rarefy.run(TUBE, folder="out", set={"solve.end_time": 0.1})
    copy = pickle.loads(pickle.dumps(result))
    assert_same(copy, result)
    assert copy.snapshots.sizes["time"] == 5
    assert rarefy.compare(copy, result).fields["rms"].max() < 1e-12
    with pytest.raises(rarefy.InputError, match="has changed since"):
        _ = opened.snapshots


@pytest.mark.filterwarnings("ignore::rarefy.RarefyWarning")
def test_solids_are_blank_and_grids_go_to_pyvista():
    result = rarefy.run(GATE_CASES / "block.yaml")
    fields = result.fields
    assert fields["temperature"].dims == ("y", "x")
    assert fields["solid"].any()
    np.testing.assert_array_equal(fields["temperature"].isnull(), fields["solid"])
    grid = result.to_pyvista()
    np.testing.assert_allclose(
        grid.cell_centers().points[:, 0], np.tile(fields["x"], fields.sizes["y"])
    )
    np.testing.assert_array_equal(grid["velocity"][:, 1], fields["velocity_y"].values.ravel())


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::rarefy.RarefyWarning")
def test_an_unstructured_grid_is_that_of_the_file():
    import pyvista

    result = rarefy.run(GATE_CASES / "ball.yaml", folder="out")
    assert result.fields["temperature"].dims == ("cell",)
    ours, theirs = result.to_pyvista(), pyvista.read("out/fields_0000.vtu")
    np.testing.assert_array_equal(ours.celltypes, theirs.celltypes)
    np.testing.assert_allclose(ours.cell_centers().points, theirs.cell_centers().points, atol=1e-12)
    np.testing.assert_array_equal(ours["velocity"], theirs["velocity"])


def test_without_pyvista_the_error_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvista", None)
    with pytest.raises(ImportError, match="pip install pyvista"):
        rarefy.run(COUETTE).to_pyvista()


def test_bad_input_has_the_commands_message():
    bad = COUETTE | {"collision": {"operator": "bkg"}}
    Path("bad.yaml").write_text(json.dumps(bad))
    said = command("run", "bad.yaml", status=2).stderr
    with pytest.raises(rarefy.InputError) as from_file:
        rarefy.run("bad.yaml")
    assert said == f"error: {from_file.value}\n"
    with pytest.raises(ValueError, match=r"^case: collision") as from_dict:
        rarefy.run(bad)
    assert said == f"error: bad.yaml:1{str(from_dict.value).removeprefix('case')}\n"


@pytest.mark.parametrize(
    ("case", "options", "message"),
    [
        (5, {}, "must be a path"),
        ("", {}, "must be a path"),
        ("missing.yaml", {}, "cannot read the case file"),
        ({}, {}, "gas"),
        ({"gas": object()}, {}, "is not a number, a text"),
        (COUETTE, {"set": ["accuracy=fine"]}, "set must be a dict"),
        (COUETTE, {"set": {"a=b": 1}}, "is not a key"),
        (COUETTE, {"set": {"initial.0.temperature": float("nan")}}, "initial.0.temperature"),
        (COUETTE, {"resume": True}, "resume needs the folder"),
        (COUETTE, {"progress": "yes"}, "progress must be"),
    ],
)
def test_bad_arguments(case, options, message):
    with pytest.raises(rarefy.InputError, match=message):
        rarefy.run(case, **options)


def test_a_folder_that_is_no_result():
    with pytest.raises(rarefy.InputError, match="is not a result folder"):
        rarefy.open(".")


def test_warnings_are_pythons_and_point_at_the_caller():
    coarse = {"velocity_grid.modes": 6, "velocity_grid.half_width": 900}
    with pytest.warns(rarefy.RarefyWarning) as caught:
        result = rarefy.run(COUETTE, set=coarse, folder="out")
    assert [str(warning.message) for warning in caught] == result.summary["warnings"]
    assert {warning.filename for warning in caught} == {__file__}
    with pytest.warns(rarefy.RarefyWarning) as again:
        rarefy.open("out")
    assert len(again) == len(caught)
    with pytest.raises(rarefy.RarefyWarning):  # as the tests' filter asks
        rarefy.run(COUETTE, set=coarse)


def test_a_run_that_falls_short_cannot_pass_unnoticed():
    short = {"solve.max_iterations": 1, "solve.tolerance": 1e-12, "collision.operator": "boltzmann"}
    with pytest.raises(rarefy.ConvergenceError, match="not converged") as caught:
        rarefy.run(COUETTE, set=short, folder="out")
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert not result.converged
    assert "NOT converged" in repr(result)
    with pytest.warns(rarefy.RarefyWarning, match="not converged"):
        assert_same(rarefy.run(COUETTE, set=short, check=False), result)
    with pytest.warns(rarefy.RarefyWarning, match="fell short: not converged"):
        rarefy.open("out")


def test_a_linear_response_has_its_parts_and_its_film(tmp_path):
    result = rarefy.run("oscillating-plate", set={"accuracy": "draft"}, folder=tmp_path / "plate")
    for one in (result, rarefy.open(tmp_path / "plate")):
        fields, film = one.fields, one.snapshots["velocity_y"]
        phase = 2 * np.pi * 1e6 * film.time
        first, second = (fields[f"velocity_y_{part}"].values for part in ("in_phase", "quadrature"))
        assert film.shape[0] == 16
        swing = np.outer(np.sin(phase), first) + np.outer(np.cos(phase), second)
        np.testing.assert_allclose(film, swing, atol=1e-12)
        assert fields["pressure_quadrature"].units == "Pa"
        shear = one.boundaries["x_min"]["traction_y_in_phase"].item()
        assert shear == pytest.approx(-0.1 * one.summary["boundaries"]["x_min"]["damping"])


def test_a_duct_has_its_pressure_along_x(tmp_path):
    result = rarefy.run("long-tube", set={"accuracy": "draft"}, folder=tmp_path / "tube")
    pressure = result.duct["pressure"]
    assert pressure.sel(x=[0, 0.2], method="nearest").values == pytest.approx([1000, 0], abs=1e-3)
    assert pressure.units == "Pa"
    assert rarefy.open(tmp_path / "tube").duct.identical(result.duct)

"""Stepping a run, and reading and setting its f."""

import numpy as np
import pytest
import xarray as xr

import rarefy
from support import COUETTE, GATE_CASES, TUBE, assert_same

UNIFORM = {
    "units": "reduced",
    "gas": {"model": "vhs", "omega": 1, "viscosity": 2},
    "initial": [{"number_density": 1, "temperature": 1}],
    "velocity_grid": {"symmetry": "none", "modes": 24, "half_width": 8},
    "solve": {"end_time": 2, "time_step": 0.2},
    "output": {"every": 1},
}


def density_of(f):
    return (f * f["weight"]).sum("node")


@pytest.mark.parametrize("case", [TUBE, COUETTE], ids=["marching", "steady"])
def test_steps_give_the_bits_of_a_run(case):
    with rarefy.Stepper(case) as stepper:
        assert (stepper.steps, stepper.time, stepper.finished) == (0, 0, False)
        while not stepper.finished:
            stepper.step()
            f, fields = stepper.get_f(), stepper.fields
        assert float((density_of(f) * f["volume"]).sum()) == pytest.approx(
            float((fields["number_density"] * fields["dx"]).sum()), 1e-6
        )
        assert_same(stepper.finish(), rarefy.run(case))


def test_setting_the_same_f_changes_nothing():
    case = TUBE | {"collision": {"operator": "boltzmann"}}
    stepper = rarefy.Stepper(case)
    while not stepper.finished:
        stepper.set_f(stepper.get_f(), symmetric=True)
        stepper.step()
    assert_same(stepper.finish(), rarefy.run(case))


def test_ones_own_distribution_relaxes_at_the_exact_rate():
    stepper = rarefy.Stepper(UNIFORM)
    f = stepper.get_f()
    temperatures = {"x": 0.8, "y": 1.3, "z": 0.9}
    own = 1
    for axis, t in temperatures.items():
        own = own * np.exp(-(f[f"velocity_{axis}"] ** 2) / (2 * t)) / np.sqrt(2 * np.pi * t)
    stepper.set_f(own)
    result = stepper.finish()
    # For Maxwell molecules, stress decays as exp(-p t / viscosity). 0.3% is the default accuracy.
    stress = result.snapshots["stress_yy"] - result.snapshots["pressure"]
    np.testing.assert_allclose(stress, 0.3 * np.exp(-stress["time"] / 2), atol=0.3 * 3e-3)
    assert float(result.history["temperature_y"][0]) == pytest.approx(1.3, 1e-6)
    assert "discretisation_error" not in result.summary
    assert "f was set from outside" in result.summary["notes"][-1]


@pytest.mark.filterwarnings("ignore::rarefy.RarefyWarning")
@pytest.mark.parametrize("method", ["strang", "implicit"])
def test_a_set_f_evolves_as_the_case_that_starts_with_it(method):
    pinned = {
        "solve.method": method,
        "solve.time_step": 0.01,
        "velocity_grid": {"modes": 16, "half_width": 6, "nodes": [0, 0, 0]},
        **({"solve.order": 1} if method == "implicit" else {}),
    }
    other = pinned | {"initial.1.number_density": 0.8}
    with rarefy.Stepper(TUBE, set=other) as source:
        f = source.get_f()
        expected = source.finish()
    stepper = rarefy.Stepper(TUBE, set=pinned)
    stepper.set_f(f, symmetric=True)
    result = stepper.finish()
    # The two differ in the scales that set their tolerances, which are far below this.
    xr.testing.assert_allclose(result.snapshots["pressure"], expected.snapshots["pressure"], 1e-4)


def test_gas_added_midway_is_kept_and_is_no_drift():
    stepper = rarefy.Stepper(TUBE, set={"collision.operator": "boltzmann"})
    stepper.step(3)
    f = stepper.get_f()
    added = float((density_of(f) * f["volume"]).where(f["x"] > 0.5).sum())
    stepper.set_f(f.where(f["x"] < 0.5, 2 * f).T, symmetric=True)  # by name, in any order
    summary = stepper.finish().summary
    assert summary["mass"] == pytest.approx(0.75 + added, 1e-12)
    assert abs(summary["drift"]["mass"]) < 1e-12


@pytest.mark.filterwarnings("ignore::rarefy.RarefyWarning")
def test_species_have_their_own_nodes_and_keep_their_rotation():
    case = {
        "gas": ["helium", "nitrogen"],
        "initial": [
            {
                "pressure": 100,
                "temperature": 300,
                "rotational_temperature": 350,
                "composition": {"helium": 0.25, "nitrogen": 0.75},
            }
        ],
        "solve": {"end_time": "1 ns"},
        "accuracy": "draft",
    }
    with rarefy.Stepper(case) as stepper:
        f = stepper.get_f()
        assert f.dims == ("point", "species", "node")
        fastest = f["velocity_x"].max("node")
        assert float(fastest[0] / fastest[1]) == pytest.approx(np.sqrt(28.013 / 4.0026), 1e-3)
        factors = xr.DataArray([1 / 3, 1], {"species": ["nitrogen", "helium"]})
        stepper.set_f((factors * f), symmetric=True)
        assert float(stepper.fields["mole_fraction_helium"]) == pytest.approx(0.5, 1e-9)
        assert float(stepper.fields["rotational_temperature"]) == pytest.approx(350, 1e-9)


def test_a_folded_grid_is_pointed_out():
    with rarefy.Stepper(TUBE) as stepper:
        f = stepper.get_f()
        assert "v_" in f.attrs["symmetries"]
        with pytest.warns(rarefy.RarefyWarning, match="f is taken to be"):
            stepper.set_f(2 * f)


def test_a_bad_f_is_refused_and_does_no_harm():
    stepper = rarefy.Stepper(TUBE)
    f = stepper.get_f()
    for bad, message in [
        (f.values[:3], "with the sizes"),
        (f.rename(node="v"), "with the sizes"),
        (1j * f, "must be real"),
        (-f, "negative density at point 0"),
        (f.where(f["point"] != 5), "not finite at point 5"),
    ]:
        with pytest.raises(rarefy.InputError, match=message):
            stepper.set_f(bad)
    assert_same(stepper.finish(), rarefy.run(TUBE))


def test_solvers_refuse_by_name():
    with rarefy.Stepper(COUETTE) as steady:
        with pytest.raises(rarefy.InputError, match="no f until its first step"):
            steady.get_f()
        steady.step()
        with pytest.raises(rarefy.InputError, match="only in a run that marches"):
            steady.set_f(steady.get_f())
    with rarefy.Stepper(GATE_CASES / "start-up.yaml", set={"solve.method": "implicit"}) as implicit:
        implicit.step()
        with pytest.raises(rarefy.InputError, match="only before the first implicit step"):
            implicit.set_f(implicit.get_f())


def test_a_stopped_run_resumes_to_the_same_bits():
    stepper = rarefy.Stepper(TUBE, folder="out")
    stepper.step(2)
    assert not stepper.stop().converged
    with pytest.raises(rarefy.InputError, match="has ended"):
        stepper.step()
    assert rarefy.run(TUBE, folder="out", resume=True).fields.identical(rarefy.run(TUBE).fields)


def test_a_resumed_run_knows_that_f_was_set():
    stepper = rarefy.Stepper(TUBE, folder="out")
    stepper.set_f(2 * stepper.get_f(), symmetric=True)
    stepper.stop()
    summary = rarefy.run(TUBE, folder="out", resume=True).summary
    assert summary["mass"] == pytest.approx(1.5)
    assert "discretisation_error" not in summary


def test_a_step_that_fails_raises():
    short = {"solve.max_iterations": 1, "solve.tolerance": 1e-12, "collision.operator": "boltzmann"}
    stepper = rarefy.Stepper(COUETTE, set=short)
    with pytest.raises(rarefy.ConvergenceError, match="not converged"):
        stepper.step(5)
    assert stepper.finished

"""Q on NumPy arrays."""

import tracemalloc

import numpy as np
import pytest

import rarefy

MAXWELL = {"model": "vhs", "omega": 1, "viscosity": 2}


@pytest.fixture(scope="module")
def q():
    return rarefy.Collisions(MAXWELL, 8, modes=24, reduced_units=True)


def velocities(q):
    return np.meshgrid(*[q.points] * len(q.shape), indexing="ij")


def gaussian(q, temperatures):
    parts = zip(velocities(q), temperatures, strict=True)
    return np.prod([np.exp(-(v**2) / (2 * t)) / np.sqrt(2 * np.pi * t) for v, t in parts], axis=0)


def test_stress_decays_at_the_rate_of_maxwell_molecules(q):
    temperatures = np.array([1.2, 0.95, 0.85])
    rate = q(gaussian(q, temperatures)) * (q.points[1] - q.points[0]) ** 3
    assert abs(rate.sum()) < 1e-12
    # d(T_i)/dt = -(p / viscosity) (T_i - T), to the 1% of this coarse grid.
    found = [(rate * v**2).sum() for v in velocities(q)]
    np.testing.assert_allclose(found, -(temperatures - 1) / 2, atol=0.01 * 0.1)


def test_a_kernel_of_ones_own_is_the_gas_that_has_it():
    spheres = rarefy.Collisions(
        {"model": "hard-sphere", "mass": "40 amu", "diameter": 4e-10}, 8, modes=16
    )
    own = rarefy.Collisions((lambda r: 4e-10, lambda r: 4e-10), 8, modes=16)
    f = gaussian(own, [1.3, 1, 0.8])
    np.testing.assert_allclose(own(f), spheres(f), atol=1e-6 * abs(spheres(f)).max())


def test_it_is_bilinear_and_takes_batches(q):
    f, g = gaussian(q, [1.2, 1, 0.8]), gaussian(q, [0.9, 0.9, 0.9])
    ff, gg, both = q([f, g, f + g])
    np.testing.assert_array_equal(ff, q(f))
    np.testing.assert_allclose(ff + gg + q(f, g) + q(g, f), both, atol=1e-14)


def test_arrays_are_not_copied(q):
    f, out = gaussian(q, [1.2, 1, 0.8]), np.empty(q.shape)
    f.flags.writeable = False
    tracemalloc.start()
    returned = q(f, out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert returned is out
    assert peak < f.nbytes / 10
    np.testing.assert_array_equal(q(np.asfortranarray(f)), out)


def test_bad_arguments(q):
    f = np.ones(q.shape)
    for call, message in [
        (lambda: q(f[1:]), "shape that ends in"),
        (lambda: q(1j * f), "must be real"),
        (lambda: q(f, [f, f]), "and g"),
        (lambda: q(np.nan * f), "not finite"),
        (lambda: q(f, out=f), "overlap"),
        (lambda: q(f, out=f.astype(np.float32)), "float64"),
        (lambda: rarefy.Collisions("nitrogen", 2000), "a gas that rotates"),
        (lambda: rarefy.Collisions("argon", 2000, modes=7), "modes must be even"),
    ]:
        with pytest.raises(rarefy.InputError, match=message):
            call()
    with pytest.raises(ZeroDivisionError):
        rarefy.Collisions((lambda r: 1 / 0, abs), 8)

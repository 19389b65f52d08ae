"""Run on three ranks by test_process.py."""

import pickle
import warnings
from pathlib import Path

import pytest
from mpi4py import MPI

import rarefy
from support import COUETTE, ENDLESS, TUBE, assert_same

warnings.simplefilter("ignore", rarefy.RarefyWarning)
world = MPI.COMM_WORLD
UNIFORM = {key: TUBE[key] for key in ("units", "gas", "collision")} | {
    "initial": [{"number_density": 1, "temperature": [1.2, 0.9, 0.9]}],
    "solve": {"end_time": 0.2},
}


def doubled_midway(case, shared):
    with rarefy.Stepper(case, share_among_ranks=shared) as stepper:
        stepper.step()
        stepper.set_f(2 * stepper.get_f(), symmetric=True)
        assert stepper.steps == 1
        assert stepper.fields["number_density"].max() > 1.9
        return stepper.finish()


# Every rank gets the whole result, those that a case with one cell leaves idle too.
for name, case in {"tube": TUBE, "uniform": UNIFORM}.items():
    result = rarefy.run(case, folder=name)
    assert_same(result, world.bcast(result))
    assert result.fields.identical(rarefy.run(case, share_among_ranks=False).fields)
    assert doubled_midway(case, True).fields.identical(doubled_midway(case, False).fields)
    if world.rank == 0:
        Path(f"{name}.pickle").write_bytes(pickle.dumps(result))

table = rarefy.sweep(COUETTE, {"gas": ["argon", "helium"]})
assert table.equals(world.bcast(table))

own = rarefy.run(COUETTE, set={"initial.0.knudsen": 1 + world.rank}, share_among_ranks=False)
assert len(set(world.allgather(own.summary["mass"]))) == world.size

with pytest.raises(rarefy.InputError, match="gas"):
    rarefy.run(COUETTE, set={"gas": "argon" if world.rank != 1 else "aragon"})
with pytest.raises(ZeroDivisionError if world.rank == 0 else rarefy.RunError):
    rarefy.run(ENDLESS, progress=lambda now: 1 / (3 - now.steps))
assert rarefy.run(COUETTE).converged

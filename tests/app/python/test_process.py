"""The package as a guest in a process: threads, signals, progress, memory, forks and MPI."""

import _thread
import ast
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import rarefy
from rarefy._load import choose_build, core
from support import COUETTE, ENDLESS, ROOT, TUBE, assert_same, command, python

HERE = Path(__file__).parent


def when_there(file, action):
    """Start a thread that acts once a run has written a file. It needs the GIL to do so."""

    def wait():
        while not os.path.exists(file):
            threading.Event().wait(0.01)
        action()

    threading.Thread(target=wait, daemon=True).start()


def test_ctrl_c_leaves_a_checkpoint():
    when_there("out/fields.pvd", _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        rarefy.run(ENDLESS, folder="out")
    with pytest.warns(rarefy.RarefyWarning, match="stopped on request"):
        stopped = rarefy.open("out")
    with rarefy.Stepper(ENDLESS, folder="out", resume=True) as resumed:
        assert resumed.steps == stopped.summary["steps"]
    assert rarefy.run(COUETTE).converged


def test_a_stepper_goes_on_after_ctrl_c():
    with rarefy.Stepper(ENDLESS, folder="out") as stepper:
        when_there("out/fields.pvd", lambda: os.kill(os.getpid(), signal.SIGINT))
        with pytest.raises(KeyboardInterrupt):
            stepper.step(10**9)
        steps = stepper.steps
        stepper.step(2)
        assert stepper.steps == steps + 2


def test_a_callback_sees_every_step_and_can_end_the_run():
    seen = []
    result = rarefy.run(TUBE, progress=seen.append)
    assert [now.steps for now in seen] == list(range(result.summary["steps"] + 1))
    assert (seen[-1].time, seen[-1].fraction) == (0.2, 1)
    with pytest.raises(ZeroDivisionError):
        rarefy.sweep(ENDLESS, {"name": ["a", "b"]}, progress=lambda now: 1 / (3 - now.steps))


class Screen:
    """Standard error, which interrupts a run at its first bar."""

    def __init__(self, terminal):
        self.text = ""
        self.isatty = lambda: terminal

    def write(self, text):
        self.text += text
        if "%" in text:
            _thread.interrupt_main()

    def flush(self):
        pass


class Notebook(Screen):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("screen", [Screen(True), Notebook(False)], ids=["terminal", "notebook"])
def test_a_bar_shows_and_is_cleared(screen, monkeypatch):
    monkeypatch.setattr(sys, "stderr", screen)
    with pytest.raises(KeyboardInterrupt):
        rarefy.run(ENDLESS)
    assert screen.text.startswith("\r[--------------------]   0%  step ")
    assert screen.text.endswith(" \r")


def test_a_log_gets_no_bar(capfd):
    rarefy.sweep(COUETTE, {"gas": ["argon"]})
    assert capfd.readouterr() == ("", "")
    rarefy.sweep(COUETTE, {"gas": ["argon"]}, progress=True)
    assert "Run 1 of 1: gas=argon" in capfd.readouterr().err


def test_threads_take_turns():
    cases = [TUBE, COUETTE, TUBE, COUETTE]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda case: rarefy.run(case, progress=lambda now: None), cases))
    for case, result in zip(cases, results, strict=True):
        assert_same(result, rarefy.run(case))


def test_a_fork_after_a_threaded_run_works():
    script = """
import multiprocessing, rarefy
from support import COUETTE, assert_same
assert rarefy.start(2) == 2
first = rarefy.run(COUETTE)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert_same(pool.apply_async(rarefy.run, [COUETTE]).get(120), first)
print(rarefy.run(COUETTE).converged)
"""
    assert python("-c", script) == "True\n"


def test_a_run_in_a_daemon_thread_stops_at_the_exit():
    script = """
import threading, rarefy
from support import ENDLESS
begun = threading.Event()
options = {"folder": "out", "progress": lambda now: begun.set()}
threading.Thread(target=rarefy.run, args=[ENDLESS], kwargs=options, daemon=True).start()
begun.wait()
"""
    python("-c", script)
    assert Path("out/checkpoint.h5").exists()


@pytest.mark.slow
def test_a_thousand_runs_leak_nothing():
    figures = dict(line.split(" = ") for line in python(HERE / "many_runs.py").splitlines())
    # One lost allocation in each run would be at least 32 bytes.
    assert float(figures["bytes_kept_per_run"]) < 16


@pytest.mark.slow
@pytest.mark.skipif(not os.environ.get("RAREFY_LAUNCHER"), reason="this build has no MPI")
def test_ranks_share_a_run():
    launcher = [ROOT / "tests/support/on-ranks", os.environ["RAREFY_LAUNCHER"], "3"]
    python("-m", "mpi4py", HERE / "on_ranks.py", launcher=launcher, OMP_NUM_THREADS="1")
    alone = rarefy.run(TUBE)
    shared = pickle.loads(Path("tube.pickle").read_bytes())
    assert shared.snapshots.identical(alone.snapshots)


def test_the_package_has_the_command():
    assert python("-m", "rarefy", "--version") == command("--version").stdout
    assert rarefy.__version__ in command("--version").stdout
    refused = subprocess.run([sys.executable, "-m", "rarefy", "run", "no"], capture_output=True)
    assert (refused.returncode, refused.stderr.decode()) == (
        2,
        command("run", "no", status=2).stderr,
    )
    assert python("-c", "import sys, rarefy.__main__; print('numpy' in sys.modules)") == "False\n"


def test_the_gmsh_of_the_environment_is_offered():
    Path("lib").mkdir()
    Path("lib/libgmsh.so.4.15").touch()
    script = (
        "import os, sys; sys.prefix = '.'; import rarefy._load; print(os.getenv('RAREFY_GMSH'))"
    )
    assert python("-c", script) == os.getenv("RAREFY_GMSH", "./lib/libgmsh.so.4.15") + "\n"
    assert python("-c", script, RAREFY_GMSH="mine") == "mine\n"


def test_a_wheel_takes_the_highest_build_that_runs():
    built = ["x86-64", "x86-64-v3", "x86-64-v4"]
    assert [choose_build(built, level) for level in (1, 3, 4)] == built
    assert choose_build(built[:2], 4) == "x86-64-v3"
    assert choose_build(built, 4, "x86-64") == "x86-64"
    with pytest.raises(ImportError, match="choose from x86-64, x86-64-v3, or"):
        choose_build(built, 3, "x86-64-v4")
    with pytest.raises(ImportError, match="cannot run"):
        choose_build(built[1:], 1)


def test_the_stubs_name_all_of_the_extension():
    def assert_described(thing, nodes):
        stated = {getattr(node, "name", None) or getattr(node.target, "id", "") for node in nodes}
        assert {name for name in vars(thing) if not name.startswith("_")} <= stated
        for node in nodes:
            if isinstance(node, ast.FunctionDef):
                assert hasattr(thing, node.name)
            elif isinstance(node, ast.ClassDef) and not node.bases:
                assert_described(getattr(thing, node.name), node.body)

    stubs = ast.parse(Path(rarefy.__file__).with_name("_core.pyi").read_text()).body
    assert_described(core, [n for n in stubs if isinstance(n, ast.FunctionDef | ast.ClassDef)])


def test_every_public_name_has_a_docstring_and_a_type():
    source = Path(rarefy.__file__).read_text()
    for name in dir(rarefy):
        assert getattr(rarefy, name).__doc__
        assert f"import {name} as {name}\n" in source

"""Loads the extension: in a wheel, the fastest of its builds that this processor can run."""

import os
import sys
from glob import glob
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType
from typing import TYPE_CHECKING

_BUILDS = os.path.join(os.path.dirname(__file__), "builds")
_LEVELS = {"x86-64": 1, "x86-64-v3": 3, "x86-64-v4": 4}


def choose_build(built: list[str], level: int, asked: str = "") -> str:
    """Return the build `asked` for, or else the highest that a processor of this level runs."""
    usable = [name for name, needs in _LEVELS.items() if name in built and needs <= level]
    if not usable:
        raise ImportError(
            f"this wheel is for {', '.join(built)}, which this processor cannot run; "
            "install rarefy from its source"
        )
    if asked and asked not in usable:
        raise ImportError(
            f'RAREFY_ARCH is "{asked}"; on this processor, choose from {", ".join(usable)}, '
            "or unset it"
        )
    return asked or usable[-1]


def _import_core() -> ModuleType:
    if not os.path.isdir(_BUILDS):
        return import_module("rarefy._core")
    import ctypes

    level = ctypes.CDLL(os.path.join(_BUILDS, "processor_level.so")).rarefy_processor_level()
    built = sorted(set(os.listdir(_BUILDS)) & set(_LEVELS))
    build = choose_build(built, level, os.environ.get("RAREFY_ARCH", ""))
    file = os.path.join(_BUILDS, build, "_core" + EXTENSION_SUFFIXES[0])
    spec = spec_from_file_location("rarefy._core", file)
    if spec is None or spec.loader is None:
        raise ImportError(f"cannot load {file}")
    module = sys.modules[spec.name] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _import_with_short_spins() -> ModuleType:
    """Load it with the command's setting: see src/base/parallel/program/short_spins.cpp."""
    if "OMP_WAIT_POLICY" in os.environ or "GOMP_SPINCOUNT" in os.environ:
        return _import_core()
    os.environ["GOMP_SPINCOUNT"] = "1000"
    try:
        return _import_core()
    finally:
        del os.environ["GOMP_SPINCOUNT"]


def _point_at_gmsh() -> None:
    """Offer the library of `pip install gmsh`, which lies where no loader looks."""
    for library in glob("libgmsh.so.4*", root_dir=os.path.join(sys.prefix, "lib")):
        os.environ.setdefault("RAREFY_GMSH", os.path.join(sys.prefix, "lib", library))


_point_at_gmsh()
if TYPE_CHECKING:
    from . import _core as core
else:
    core = _import_with_short_spins()

os.register_at_fork(before=core.end_idle_threads)

__all__ = ["core"]

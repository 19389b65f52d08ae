"""The long name and the unit of each column of a result."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ._load import core

# Those that are not fields of the gas. A vector's components share an entry.
_LABELS = {
    **{axis: (axis, "m") for axis in "xyz"},
    **{f"d{axis}": (f"Width along {axis}", "m") for axis in "xyz"},
    "time": ("Time", "s"),
    "iteration": ("Iteration", ""),
    "error_estimate": ("Error estimate", ""),
    "directions": ("Directions of the collision operator", ""),
    "modes": ("Modes of the collision box", ""),
    "mean_temperature": ("Mean temperature", "K"),
    "fourth_moment": ("Fourth moment", "m⁴/s⁴"),
    "entropy": ("Entropy per molecule, over k", ""),
    "normal": ("Normal", ""),
    "traction": ("Traction", "Pa"),
    "heat_flux": ("Heat flux", "W/m²"),
    "energy_flux": ("Energy flux", "W/m²"),
    "mass_flux": ("Mass flux", "kg/(m² s)"),
    "incident_mass_flux": ("Incident mass flux", "kg/(m² s)"),
    **core.field_labels(),
}
_TOTALS = {"mass": "kg", "momentum": "kg m/s", "energy": "J"}


def _power(unit: str, exponent: int) -> str:
    return ["", unit, f"{unit}²", f"{unit}³"][exponent]


@dataclass(frozen=True)
class Labels:
    """Labels the columns of one result. In reduced units, nothing has a unit."""

    reduced: bool
    dimensions: int
    axisymmetric: bool = False

    def attributes(self, long_name: str, unit: str) -> dict[str, str]:
        """Return the attributes from which xarray makes an axis label."""
        return {"long_name": long_name} | ({"units": unit} if unit and not self.reduced else {})

    def of(self, column: str, owners: Iterable[str] = ()) -> dict[str, str]:
        """Return a column's attributes. Its name may start with one of `owners` and a dot."""
        owner = max((o for o in owners if column.startswith(o + ".")), key=len, default="")
        words = column[len(owner) + bool(owner) :].split("_")
        known = _LABELS | self._geometric()
        for count in range(len(words), 0, -1):
            if (stem := "_".join(words[:count])) in known:
                label, unit = known[stem]
                rest = re.sub(r"in_phase$", "in phase", "_".join(words[count:]))
                if column == "momentum_z" and self.axisymmetric:
                    label, rest, unit = "Angular momentum", "", "kg m²/s"
                name = " ".join(filter(None, [label, rest, owner and f"at {owner}"]))
                return self.attributes(name, unit)
        return {}

    def _geometric(self) -> dict[str, tuple[str, str]]:
        """Return the labels of totals, which are per unit of the axes that the mesh lacks."""
        spanned = 3 if self.axisymmetric else self.dimensions
        per = _power("/m", 3 - spanned)
        labels = {name: (name.capitalize(), unit + per) for name, unit in _TOTALS.items()}
        labels["volume"] = ("Volume", _power("m", spanned))
        labels["area"] = ("Area", _power("m", max(spanned - 1, 0)))
        if self.axisymmetric:
            labels["y"] = ("Radius", "m")
        return labels

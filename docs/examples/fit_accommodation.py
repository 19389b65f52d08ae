"""Fits a plate's accommodation coefficient to the heat that it loses at several pressures.

Usage: python fit_accommodation.py [FIGURE [DATA]]

DATA is a CSV file with the columns pressure (Pa), heat_flux and sigma (both W/m^2). Without it,
the data are synthetic: the solver's own at an accommodation of 0.42, with 2% of noise.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.optimize import curve_fit

import rarefy

case = {
    "gas": "helium",
    "domain": {"x": [0, "1 mm"]},
    "initial": [{"pressure": 1, "temperature": 305}],
    "boundaries": {
        "x_min": {"type": "wall", "temperature": 295},
        "x_max": {"type": "wall", "temperature": 315, "accommodation": 1},
    },
    "solve": {"steady": True},
    "accuracy": "draft",
}


def heat_flux(pressures, accommodation):
    table = rarefy.sweep(
        case,
        {"initial.0.pressure": pressures},
        set={"boundaries.x_max.accommodation": accommodation},
    )
    return table["x_min.heat_flux"].to_numpy()


if len(sys.argv) > 2:
    data, source = pd.read_csv(sys.argv[2]), "Data"
else:
    pressures = np.geomspace(3, 300, 6)
    exact = heat_flux(pressures, 0.42)
    noisy = np.random.default_rng(1).normal(exact, 0.02 * exact)
    data = pd.DataFrame({"pressure": pressures, "heat_flux": noisy, "sigma": 0.02 * exact})
    source = "Synthetic data"

# The differences for the Jacobian must be far larger than the solver's tolerance.
(fitted,), covariance = curve_fit(
    heat_flux,
    data["pressure"].to_numpy(),
    data["heat_flux"],
    p0=[0.5],
    sigma=data["sigma"],
    absolute_sigma=True,
    bounds=(0.01, 1),
    diff_step=0.02,
    xtol=1e-2,
)
error = np.sqrt(covariance[0, 0])
print(f"accommodation = {fitted:.4f}")
print(f"standard_error = {error:.4f}")

plt.style.use(Path(__file__).with_name("paper.mplstyle"))
figure, (top, bottom) = plt.subplots(2, figsize=(3.4, 3.4), sharex=True, height_ratios=[3, 1])
nodes = np.log(np.geomspace(data["pressure"].min() / 1.3, data["pressure"].max() * 1.3, 6))
fine = np.linspace(nodes[0], nodes[-1], 100)
best, full = (CubicSpline(nodes, np.log(heat_flux(np.exp(nodes), a))) for a in (fitted, 1))
top.loglog(np.exp(fine), np.exp(full(fine)), "C1--", label=r"$\alpha = 1$")
top.loglog(np.exp(fine), np.exp(best(fine)), label=rf"$\alpha = {fitted:.3f} \pm {error:.3f}$")
top.plot(data["pressure"], data["heat_flux"], "ko", mfc="none", label=source)
top.set(ylabel="Heat flux (W/m$^2$)", xlim=np.exp(nodes[[0, -1]]))
top.legend(loc="lower right")
model = np.exp(best(np.log(data["pressure"])))
residual, bar = 100 * (data["heat_flux"] / model - 1), 100 * data["sigma"] / model
bottom.axhline(0, linewidth=0.8)
bottom.errorbar(data["pressure"], residual, bar, fmt="ko", mfc="w", elinewidth=0.7, capsize=2)
bottom.set(xlabel="Pressure (Pa)", ylabel="Residual (%)")
bottom.xaxis.set_major_formatter("{x:g}")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "fit-accommodation.pdf")

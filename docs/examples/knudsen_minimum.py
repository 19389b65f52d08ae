"""The Knudsen minimum: the flow rate through a gap is least near Kn 1.

Usage: python knudsen_minimum.py [FIGURE]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.constants import Boltzmann
from scipy.interpolate import CubicSpline

import rarefy

# Hard spheres, by Ohwada, Sone and Aoki, Phys. Fluids A 1 (1989) 2042, from a second-hand copy of
# their table. The keys are k = (sqrt(pi) / 2) Kn.
PUBLISHED = {0.1: 1.1930, 0.2: 0.8999, 0.4: 0.7801, 0.8: 0.7533, 2: 0.7991, 4: 0.8749, 10: 1.0159}

mass, temperature, gap = 6.63e-26, 273, 1e-3
drive = 1e-3  # -(L / p) dp/dx, for which a body force stands
case = {
    "gas": {"model": "hard-sphere", "mass": mass, "diameter": 3.658e-10},
    "domain": {"x": [0, gap]},
    "initial": [{"knudsen": 1, "temperature": temperature}],
    "acceleration": [0, drive * Boltzmann * temperature / (mass * gap), 0],
    "boundaries": {
        "x_min": {"type": "wall", "temperature": temperature},
        "x_max": {"type": "wall", "temperature": temperature},
    },
    "solve": {"steady": True},
}
knudsen = np.geomspace(0.08, 14, 11)
thermal_speed = np.sqrt(2 * Boltzmann * temperature / mass)


def flow_rate(operator):
    """Return the reduced flow rate as a smooth function of ln Kn."""
    table = rarefy.sweep(case, {"initial.0.knudsen": knudsen}, set={"collision.operator": operator})
    return CubicSpline(np.log(knudsen), table["mean_velocity_y"] / (thermal_speed * drive))


boltzmann, bgk = flow_rate("boltzmann"), flow_rate("bgk")
(least,) = boltzmann.derivative().roots(extrapolate=False)
published_knudsen = np.array(list(PUBLISHED)) * 2 / np.sqrt(np.pi)
published = np.array(list(PUBLISHED.values()))
print(f"minimum_knudsen = {np.exp(least):.3f}")
print(f"minimum_flow_rate = {boltzmann(least):.4f}")
print(f"largest_difference = {abs(boltzmann(np.log(published_knudsen)) / published - 1).max():.4f}")

plt.style.use(Path(__file__).with_name("paper.mplstyle"))
figure, axes = plt.subplots()
fine = np.geomspace(knudsen[0], knudsen[-1], 200)
axes.semilogx(fine, boltzmann(np.log(fine)), label="Boltzmann equation, hard spheres")
axes.semilogx(fine, bgk(np.log(fine)), "--", label="BGK model")
axes.semilogx(published_knudsen, published, "ko", mfc="none", label="Ohwada, Sone and Aoki (1989)")
axes.set(
    xlabel=r"Knudsen number, $\lambda / L$",
    ylabel=r"Flow rate, $\bar{u} \,/\, [\sqrt{2kT/m}\;(-L/p)\,\mathrm{d}p/\mathrm{d}x]$",
    xlim=(knudsen[0], knudsen[-1]),
)
axes.xaxis.set_major_formatter("{x:g}")
axes.legend(loc="upper right")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "knudsen-minimum.pdf")

"""The x-t diagram of a low-density shock tube, and what two pressure gauges record.

Usage: python xt_diagram.py [FIGURE]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm

import rarefy

end_time, gauges = 1.3e-3, [0.75, 0.95]
result = rarefy.run(
    {
        "gas": "argon",
        "domain": {"x": [0, 1]},
        "initial": [
            {"pressure": "10 Pa", "temperature": 300},
            {"x": [0.5, 1], "pressure": "0.5 Pa", "temperature": 300},
        ],
        "boundaries": {
            "x_min": {"type": "wall", "temperature": 300},
            "x_max": {"type": "wall", "temperature": 300},
        },
        "solve": {"end_time": end_time},
        "output": {"every": end_time / 100, "probes": [[x] for x in gauges]},
        "accuracy": "draft",
    }
)
pressure = result.snapshots["pressure"]  # over time and x
traces = [result.probes[f"probe_{i}.pressure"] for i in range(len(gauges))]

# The shock has arrived when a gauge reads twice its first pressure.
arrivals = [float(trace.time[(trace > 2 * trace[0]).values.argmax()]) for trace in traces]
print(f"shock_speed = {np.diff(gauges)[0] / np.diff(arrivals)[0]:.0f}")

plt.style.use(Path(__file__).with_name("paper.mplstyle"))
figure, (diagram, record) = plt.subplots(1, 2, figsize=(6.8, 3), sharey=True, width_ratios=[2, 1])
x, milliseconds = pressure["x"], 1e3 * pressure["time"]
colours = diagram.pcolormesh(
    x, milliseconds, pressure, norm=LogNorm(0.5, 10), shading="gouraud", rasterized=True
)
diagram.contour(x, milliseconds, pressure, np.geomspace(0.6, 9, 10), colors="w", linewidths=0.3)
diagram.set(xlabel="$x$ (m)", ylabel="$t$ (ms)", xlim=(0, 1), ylim=(0, 1e3 * end_time))
bar = figure.colorbar(colours, ax=diagram, ticks=[0.5, 1, 2, 5, 10], format="{x:g}")
bar.ax.set_title("$p$ (Pa)", fontsize="medium")
for place, trace, colour in zip(gauges, traces, ["C1", "C3"], strict=True):
    diagram.axvline(place, color=colour, linestyle="--", linewidth=0.8)
    record.plot(trace, 1e3 * trace["time"], color=colour, label=f"$x$ = {place} m")
record.plot(result.history["x_max.pressure"], 1e3 * result.history["time"], "k", label="End wall")
record.set(xlabel="$p$ (Pa)", xlim=0)
record.legend(loc="lower right")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "xt-diagram.pdf")

"""Measures a result of tools/benchmark-peers against a finer one, in 2D.

Usage: peer_errors.py RESULT REFERENCE FIELD

Prints the rms difference in FIELD, in its own unit. If RESULT is rarefy's, it then prints the error
as docs/accuracy.md defines it, and the quantity that has it. Means are by volume: `rarefy compare`
counts each row alike, and so weighs the small cells of a graded mesh far above SPARTA's equal ones.
"""

import csv
import json
import math
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Row = dict[str, float]
Vector = list[float]
VELOCITY = ("velocity_x", "velocity_y")


def read_rows(folder: Path) -> list[Row]:
    """The rows of a result's profile.csv."""
    with (folder / "profile.csv").open() as file:
        return [{key: float(text) for key, text in row.items()} for row in csv.DictReader(file)]


def read_summary(folder: Path) -> Any:
    """A result's summary.json."""
    return json.loads((folder / "summary.json").read_text())


def area(row: Row) -> float:
    """A row's volume for each unit of depth."""
    return row["dx"] * row["dy"]


def limited(behind: float, ahead: float) -> float:
    """Van Leer's monotonised central slope, which keeps the jump across a thin plate."""
    if behind * ahead <= 0:
        return 0
    return math.copysign(min(2 * abs(behind), 2 * abs(ahead), abs(behind + ahead) / 2), ahead)


class Reference:
    """A result whose number, momentum and energy are linear within each row."""

    def __init__(self, folder: Path) -> None:
        self.rows = read_rows(folder)
        self.summary = read_summary(folder)
        first = self.rows[0]
        self.boltzmann = first["pressure"] / (first["number_density"] * first["temperature"])
        self.mass = self.summary["mass"] / sum(area(r) * r["number_density"] for r in self.rows)
        self.centres, self.lows, self.highs = [], [], []
        for axis in "xy":
            spans = sorted({(row[axis], row["d" + axis] / 2) for row in self.rows})
            self.centres.append([centre for centre, _ in spans])
            self.lows.append([centre - half for centre, half in spans])
            self.highs.append([centre + half for centre, half in spans])
        xs, ys = self.centres
        self.moments = {
            (bisect_left(xs, row["x"]), bisect_left(ys, row["y"])): self._moments_of(row)
            for row in self.rows
        }

    def _moments_of(self, row: Row) -> Vector:
        n, u, v = row["number_density"], row["velocity_x"], row["velocity_y"]
        return [n, n * u, n * v, 3 * row["pressure"] + self.mass * n * (u * u + v * v)]

    def _slopes(self, i: int, j: int, axis: int) -> Vector:
        own, centres, at = self.moments[i, j], self.centres[axis], (i, j)[axis]
        sides = []
        for step in (-1, 1):
            if other := self.moments.get((i, j + step) if axis else (i + step, j)):
                distance = centres[at + step] - centres[at]
                sides.append([(b - a) / distance for a, b in zip(own, other, strict=True)])
        return list(map(limited, sides[0], sides[-1]))

    def _overlaps(self, row: Row, axis: int) -> Iterator[tuple[int, float, float]]:
        """Each layer that the row meets: its index, the width shared, and that part's offset."""
        centre, half = row["xy"[axis]], row["d" + "xy"[axis]] / 2
        lows, highs = self.lows[axis], self.highs[axis]
        for k in range(bisect_right(highs, centre - half), bisect_left(lows, centre + half)):
            low, high = max(lows[k], centre - half), min(highs[k], centre + half)
            yield k, high - low, (low + high) / 2 - self.centres[axis][k]

    def mean_over(self, row: Row) -> Row:
        """Density, velocity and temperature in another result's row."""
        total, volume = [0.0] * 4, 0.0
        for i, width, x in self._overlaps(row, 0):
            for j, height, y in self._overlaps(row, 1):
                if (i, j) not in self.moments:
                    continue
                volume += width * height
                parts = self.moments[i, j], self._slopes(i, j, 0), self._slopes(i, j, 1)
                for k, (mean, along_x, along_y) in enumerate(zip(*parts, strict=True)):
                    total[k] += width * height * (mean + x * along_x + y * along_y)
        u, v, energy = (moment / total[0] for moment in total[1:])
        return {
            "number_density": total[0] / volume,
            "velocity_x": u,
            "velocity_y": v,
            "temperature": (energy - self.mass * (u * u + v * v)) / (3 * self.boltzmann),
        }


def wall_forces(folder: Path) -> dict[str, Vector]:
    """The force on each boundary, less that of its mean pressure."""
    boundaries = read_summary(folder)["boundaries"]
    forces = {name: figures["force"][:2] for name, figures in boundaries.items()}
    with (folder / "boundaries.csv").open() as file:
        for row in csv.DictReader(file):
            push = boundaries[row["boundary"]]["pressure"] * float(row["area"])
            for k, axis in enumerate("xy"):
                forces[row["boundary"]][k] -= push * float(row["normal_" + axis])
    return forces


def field_errors(pairs: list[tuple[Row, Row]], vacuum: bool) -> dict[str, float]:
    """The mean absolute errors over the fields' ranges, with the promise's floor on those."""

    def span(field: str) -> float:
        return max(own[field] for own, _ in pairs) - min(own[field] for own, _ in pairs)

    densest = max(own["number_density"] for own, _ in pairs)
    hottest = max(own["temperature"] for own, _ in pairs)
    signal = max(span("number_density") / densest, span("temperature") / hottest)
    errors = {}
    for name, fields, floor in (
        ("density", ("number_density",), 0.1 * signal * densest),
        ("velocity", VELOCITY, 0.0),
        ("temperature", ("temperature",), 0.1 * signal * hottest),
    ):
        total, fades = 0.0, vacuum and name != "density"
        for own, other in pairs:
            presence = min(1, other["number_density"] / (0.03 * densest)) if fades else 1
            total += area(own) * presence * math.hypot(*(own[f] - other[f] for f in fields))
        errors[name] = total / sum(area(own) for own, _ in pairs) / max(floor, *map(span, fields))
    return errors


def load_errors(result: Path, better: Path, speed: float) -> dict[str, float]:
    """The largest errors in a wall's force and heat flow, and in an opening's mass flow."""
    own, other = read_summary(result)["boundaries"], read_summary(better)["boundaries"]
    own_force, other_force = wall_forces(result), wall_forces(better)
    # No mass crosses a wall or a mirror, and no energy a mirror.
    arriving = max(b["incident_mass_flux"] * b["area"] for b in other.values())
    openings = [name for name in other if abs(other[name]["mass_flow"]) > 1e-6 * arriving]
    shut = [name for name in other if name not in openings]
    heat = max(abs(other[name]["heat_flow"]) for name in shut)
    walls = [name for name in shut if abs(other[name]["heat_flow"]) > 1e-9 * heat]
    force = max(math.hypot(*other_force[name]) for name in walls)
    force, heat = max(force, 0.1 * heat / speed), max(heat, 0.1 * force * speed)

    def worst(names: list[str], key: str) -> float:
        return float(max(abs(own[name][key] - other[name][key]) for name in names))

    errors = {
        "force": max(math.dist(own_force[name], other_force[name]) for name in walls) / force,
        "heat flow": worst(walls, "heat_flow") / heat,
    }
    if openings:
        largest = max(abs(other[name]["mass_flow"]) for name in openings)
        errors["mass flow"] = worst(openings, "mass_flow") / largest
    return errors


def main(result: Path, better: Path, field: str) -> None:
    """Prints the figures, with commas between them."""
    reference = Reference(better)
    pairs = [(row, reference.mean_over(row)) for row in read_rows(result)]
    squares = sum(area(own) * (own[field] - other[field]) ** 2 for own, other in pairs)
    figures = [f"{math.sqrt(squares / sum(area(own) for own, _ in pairs)):.4g}"]
    if (result / "summary.json").exists():
        hottest = max(own["temperature"] for own, _ in pairs)
        speed = math.sqrt(reference.boltzmann * hottest / reference.mass)
        vacuum = "type: vacuum" in (result / "case.yaml").read_text()
        errors = field_errors(pairs, vacuum) | load_errors(result, better, speed)
        largest = max(errors, key=errors.__getitem__)
        figures += [f"{errors[largest]:.2g}", largest]
    print(",".join(figures))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])

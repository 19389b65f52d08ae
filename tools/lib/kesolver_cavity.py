"""Gives cases/cavity to kesolver, and reads its answer, for tools/benchmark-peers.

Usage: kesolver_cavity.py write FOLDER CELLS RADIUS POINTS
       kesolver_cavity.py read FOLDER

`write` makes FOLDER/cavity.kei, with CELLS a side, RADIUS velocity nodes from the centre of the
grid to its edge, and POINTS in the cubature of the collision integral. `read` makes
FOLDER/profile.csv in SI units.

kesolver's units are the mean free path, which is the cavity's width, and sqrt(kT/m).
"""

import base64
import json
import math
import struct
import sys
from itertools import pairwise, product
from pathlib import Path
from statistics import fmean

WIDTH, DENSITY, TEMPERATURE, MASS, LID = 1e-3, 1.6821e21, 273, 6.63e-26, 100
SPEED = math.sqrt(1.380649e-23 * TEMPERATURE / MASS)

# On 12 cells a side, graded cells and a stretched velocity grid cost more and left a larger error.
CUT = 4.2  # the velocity grid's radius
COURANT = 0.7  # 1 is unstable in 2D
MOVES = 4  # steps of transport on each side of a step of collisions
END_TIME = 3.2  # the vortex has settled by then
OUTPUTS, AVERAGED = 16, 4  # the cubature is shifted at random, so the last outputs are averaged


def mesh_of(cells: int) -> dict[str, object]:
    """One layer of hexahedra, with no faces across z."""
    edges = [i / cells for i in range(cells + 1)]
    places = [w for z, y, x in product((0, 1), edges, edges) for w in (x, y, z)]

    def node(i: int, j: int, k: int) -> int:
        return i + (cells + 1) * (j + (cells + 1) * k)

    bricks, faces = [], []
    for j, i in product(range(cells), repeat=2):
        own = i + cells * j
        corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
        beyond = [(i, j - 1), (i + 1, j), (i, j + 1), (i - 1, j)]
        neighbours = []
        for (a, b), (p, q) in zip(pairwise([*corners, corners[0]]), beyond, strict=True):
            others = [p + cells * q] if 0 <= p < cells and 0 <= q < cells else []
            neighbours += others
            if others and others[0] < own:
                continue
            # In this order the normal points into the first neighbour. The key is spelt so.
            nodes = [node(*a, 0), node(*a, 1), node(*b, 1), node(*b, 0)]
            name = "gas" if others else "lid" if q == cells else "wall"
            faces.append({"type": 3, "nodes": nodes, "neigbors": [own, *others], "phys_name": name})
        nodes = [node(*corner, k) for k in (0, 1) for corner in corners]
        brick = {"type": 5, "nodes": nodes, "neigbors": neighbours, "phys_name": "gas"}
        bricks.append(brick | {"ord_index": own, "part_index": 0})
    packed = base64.b64encode(struct.pack(f"{len(places)}d", *places)).decode()
    return {"nodes_num": len(places) // 3, "nodes": packed, "cells": bricks, "facets": faces}


def write(folder: Path, cells: int, radius: int, points: int) -> None:
    """Writes the input."""
    step = 2 * MOVES * COURANT / (cells * CUT)
    between = math.ceil(END_TIME / step / OUTPUTS)
    at_rest = {"T": "1", "u": "(0 0 0)"}
    problem = {
        "mesh": mesh_of(cells),
        "gas": {"type": "Simple", "symmetry": "Cartesian", "rad": radius, "cut": CUT},
        "initial_conditions": {"gas": at_rest | {"type": "maxwell", "n": "1"}},
        "boundary_conditions": {
            "wall": at_rest | {"type": "diffusion"},
            "lid": {"type": "diffusion", "T": "1", "u": f"({LID / SPEED} 0 0)"},
        },
        "transfer": {"order": 2, "rep": MOVES},
        "integral": {"enable": True, "power": points},
        "curnt_limit": COURANT,
        "num_steps": between * OUTPUTS + 1,
        "printer": {"dir": "moments/", "file": "%06d.txt", "savemacro": between},
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "cavity.kei").write_text(json.dumps(problem))


def read(folder: Path) -> None:
    """Writes the mean of the last outputs as a table."""
    outputs = []
    for path in sorted((folder / "moments").iterdir())[-AVERAGED:]:
        lines = path.read_text().translate(str.maketrans("", "", "[]()")).splitlines()
        outputs.append([[float(word) for word in line.split()] for line in lines])
    rows = [list(map(fmean, zip(*cell, strict=True))) for cell in zip(*outputs, strict=True)]
    cells = math.isqrt(len(rows))
    side = WIDTH / cells
    table = ["x,dx,y,dy,number_density,velocity_x,velocity_y,temperature"]
    for row in rows:
        index, n, u, v, _, temperature = row[:6]
        j, i = divmod(round(index), cells)
        place = [(i + 0.5) * side, side, (j + 0.5) * side, side]
        state = [DENSITY * n, SPEED * u, SPEED * v, TEMPERATURE * temperature]
        table.append(",".join(map(str, place + state)))
    (folder / "profile.csv").write_text("\n".join(table) + "\n")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["write", where, cells, radius, points]:
            write(Path(where), int(cells), int(radius), int(points))
        case ["read", where]:
            read(Path(where))
        case _:
            sys.exit(__doc__)

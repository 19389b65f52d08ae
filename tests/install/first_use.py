"""Usage: first_use.py [PLOT]. Solves Couette flow with an installed package, in both ways."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import rarefy

result = rarefy.run("couette")
assert rarefy.compare(result, rarefy.shipped_cases()["couette"] / "reference.csv")

command = Path(sys.executable).with_name("rarefy")
with TemporaryDirectory() as folder:
    for words in (["new", "couette"], ["run", "couette", "-o", "gap"]):
        subprocess.run([command, *words], cwd=folder, check=True, capture_output=True)
    stored = rarefy.open(Path(folder, "gap"))
assert stored.fields.identical(result.fields)
assert stored.summary["boundaries"] == result.summary["boundaries"]

if len(sys.argv) > 1:
    (line,) = result.fields["velocity_y"].plot()
    line.figure.savefig(sys.argv[1])
print("Wall shear:", result.summary["boundaries"]["x_min"]["traction"][1], "Pa")

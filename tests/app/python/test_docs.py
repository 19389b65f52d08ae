"""The examples, and the Python in the manual."""

import re
from pathlib import Path

import matplotlib.image
import pytest

from support import ROOT, python

pytestmark = pytest.mark.slow
BLOCK = re.compile(r"^```python\n(.*?)^```$", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")] if BLOCK.search(page.read_text())
]


def figures_of(example):
    printed = python("-W", "error::UserWarning", ROOT / "docs" / "examples" / example, "figure.png")
    assert matplotlib.image.imread("figure.png").std() > 0.05
    return {name: float(value) for name, value in re.findall(r"(\w+) = (.*)", printed)}


def test_knudsen_minimum():
    figures = figures_of("knudsen_minimum.py")
    # Ohwada, Sone and Aoki's least entry is 0.7533, at Kn 0.90, between those at 0.68 and 1.13.
    assert 0.68 < figures["minimum_knudsen"] < 1.13
    assert figures["minimum_flow_rate"] == pytest.approx(0.7533, 3e-3)
    assert figures["largest_difference"] < 0.006  # the default accuracy, and the table's own 0.3%


def test_xt_diagram():
    # Euler's equations give Mach 1.74, or 561 m/s, for this ratio of pressures. The tube is only
    # some tens of free paths long, so its shock is still forming.
    assert figures_of("xt_diagram.py")["shock_speed"] == pytest.approx(561, 0.1)


def test_fit_accommodation():
    figures = figures_of("fit_accommodation.py")
    assert figures["standard_error"] < 0.01
    assert abs(figures["accommodation"] - 0.42) < 3 * figures["standard_error"]


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.stem)
def test_a_pages_python_runs(page):
    Path("page.py").write_text("\n".join([*BLOCK.findall(page.read_text()), "print('The end')"]))
    assert python("-W", "error::UserWarning", "page.py").endswith("The end\n")

import math

import numpy as np
import pytest

from surveycalc.alignment.drafting import arcs, curves, round_stations
from surveycalc.alignment.locate import locate
from surveycalc.alignment.typed import read_typed

ROAD = read_typed(
    """START 10+00 N 865000 E 1485000
    LINE N 10 00 00 E 900
    SPIRAL RT L 200 R INF TO 1200
    CURVE RT R 1200 L 600
    SPIRAL RT L 200 R 1200 TO INF
    CURVE LT R 100 DELTA 200 00 00
    LINE 900
    EQUATION 35+75 = 40+00""",
    "-L-",
    "usft",
)


def test_curve_data_are_those_of_the_textbook_formulas():
    entering, arc, leaving, loop = curves(ROAD)
    assert [curve.name for curve in curves(ROAD)] == ["S1", "C1", "S2", "C2"]
    assert arc.tangents == pytest.approx([1200 * math.tan(0.25)] * 2, abs=1e-6)
    assert arc.chord == pytest.approx(2400 * math.sin(0.25), abs=1e-6)
    assert arc.degree == pytest.approx(5729.578 / 1200, abs=1e-6)
    theta = 200 / 2400
    x = 200 * (1 - theta**2 / 10 + theta**4 / 216)
    y = 200 * (theta / 3 - theta**3 / 42 + theta**5 / 1320)
    long, short = x - y / math.tan(theta), y / math.sin(theta)
    assert entering.tangents == pytest.approx((long, short), abs=1e-6)
    assert leaving.tangents == pytest.approx((short, long), abs=1e-6)
    assert loop.tangents is None


def test_the_middle_of_every_drawn_arc_is_on_the_alignment():
    points, turns = (np.array(column) for column in zip(*arcs(ROAD), strict=True))
    chords = np.diff(points)
    middles = points[:-1] + chords / 2 * (1 - 1j * np.tan(turns[:-1] / 4))
    assert np.abs(locate(ROAD, middles).offset).max() < 0.0005


def test_ticks_skip_the_gap_of_an_equation():
    assert round_stations(ROAD, 1000) == [(0, 1000), (1000, 2000), (2000, 3000), (2575, 4000)]

import math

import numpy as np
import pytest

from surveycalc.distortion.statistics import statistics
from surveycalc.distortion.surface import Surface
from surveycalc.geodesy.extent import Extent
from tests.independent import GRS80


def area_m2(south, north):
    return abs(GRS80.polygon_area_perimeter([-100, -99.99, -99.99, -100], [south, south, north, north])[0])


def test_each_cell_counts_by_its_area():
    """Two cells, of which the northern is 1.7% smaller."""
    surface = Surface(Extent(44, 46, -100, -99.99), np.zeros((2, 1)))
    northern = area_m2(45, 46) / (area_m2(45, 46) + area_m2(44, 45))
    southern = 1 - northern

    found = statistics(surface, np.array([-25.0, 5.0]))

    assert found.percent_within_20 == pytest.approx(100 * southern, abs=0.001)
    assert found.mean_ppm == pytest.approx(-25 * northern + 5 * southern, abs=0.001)
    assert found.rms_ppm == pytest.approx(math.sqrt(625 * northern + 25 * southern), abs=0.001)
    assert found.deviation_ppm == pytest.approx(30 * math.sqrt(northern * southern), abs=0.001)
    assert (found.worst_ppm, found.range_ppm) == (25, 30)

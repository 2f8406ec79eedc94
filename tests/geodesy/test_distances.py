import pyproj
import pytest

from surveycalc.errors import InputError
from surveycalc.geodesy.distances import ground_distance
from surveycalc.geodesy.ecef import Position, from_ecef, to_ecef

BISMARCK, MANDAN = Position(46.8083, -100.7837, 499), Position(46.8267, -100.8896, 511)


def geocentric(position):
    cart = pyproj.Transformer.from_crs("+proj=longlat +ellps=GRS80", "+proj=geocent +ellps=GRS80")
    return cart.transform(position.longitude, position.latitude, position.height_m)


def test_bismarck_to_mandan_by_both_methods():
    line = ground_distance(BISMARCK, MANDAN)
    assert (line.geodesic_m, line.scaled_m, line.chord_m, line.curved_m) == pytest.approx(
        (8336.551, 8337.211, 8337.209, 8337.210), abs=0.0005
    )


def test_on_a_long_line_curvature_restores_the_arc():
    start, end = Position(46.5, -101, 0), Position(47.4, -99.7, 0)
    arc = pyproj.Geod(ellps="GRS80").inv(-101, 46.5, -99.7, 47.4)[2]
    line = ground_distance(start, end)
    assert arc - line.chord_m > 2
    assert line.curved_m == pytest.approx(arc, abs=0.002)


@pytest.mark.parametrize(
    "position",
    [
        BISMARCK,
        Position(-14.3, -170.7, -900),
        Position(13.4, 144.8, 8900),
        Position(0, 0, 0),
        Position(90, 0, 10),
    ],
)
def test_ecef_agrees_with_proj_both_ways(position):
    xyz = geocentric(position)
    assert to_ecef(position) == pytest.approx(xyz, abs=1e-6)
    back = from_ecef(xyz)
    assert (back.latitude, back.longitude) == pytest.approx(
        (position.latitude, position.longitude), abs=1e-11
    )
    assert back.height_m == pytest.approx(position.height_m, abs=1e-6)


@pytest.mark.parametrize(
    ("scale", "cause"), [(1 / 0.3048, "were feet"), (0.3048, "were meters"), (0, "below")]
)
def test_a_point_off_the_earth_is_refused_with_its_cause(scale, cause):
    with pytest.raises(InputError, match=cause):
        from_ecef(tuple(part * scale for part in geocentric(BISMARCK)))

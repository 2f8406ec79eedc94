import contextlib
import math
import re

import numpy as np
import pyproj
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from surveycalc.errors import InputError
from surveycalc.formats.observations.reading import read_observations
from surveycalc.geodesy.catalog import find_zone
from surveycalc.traverse import statistics
from surveycalc.traverse.cofactors import factorize, selected_inverse
from surveycalc.traverse.grid_lines import Grid
from surveycalc.traverse.least_squares import adjust
from surveycalc.traverse.network import Given, Instrument, Network, Observation
from tests.published import rows, sample

# Ghilani, Adjustment Computations, example 16.1, as one traverse and without an approximate position.
GHILANI = """.UNITS Meters
C Q 800 1000 ! !
C R 1000 1000 !!   'a description
C S 1186.5 1223 ! !
C T 1186.5 1400 ! !
TB Q  # a comment
T R 240-00-00 200 30 0.05
T U 150-00-00 100 30 0.08
TE S 240-01-00 T 30
"""
RW5 = """MO,AD0,UN1,SF1.00000000,EC0,EO0.0,AU0
SP,PNA,N 0.0,E 0.0,EL0,--PIN
SP,PNB,N 100.0,E 0.0,EL0,--PIN
OC,OPA,N 0.0,E 0.0,EL0
BK,OPA,BPB,BS,BC0.0000
BD,OPA,FPB,AR359.5958,ZE90.0000,SD100.000
FD,OPA,FPC,AR90.0004,ZE90.0000,SD50.002
FR,OPA,FPC,AR269.5956,ZE270.0000,SD49.998
BR,OPA,FPB,AR180.0002,ZE270.0000,SD100.000
--SS,OPA,FPC,AR45.0000,ZE90.0000,SD10.000
"""


def adjusted(text, **options):
    return adjust(read_observations(text, None)[0], Instrument(), **options)


def station(adjustment, name):
    index = adjustment.names.index(name)
    point, sigmas = (
        adjustment.points[index],
        np.sqrt(adjustment.covariances[index, :2] * adjustment.reference_variance),
    )
    return [point.real, point.imag, *sigmas]


@pytest.mark.parametrize(
    "text",
    [
        GHILANI,
        GHILANI.replace("TB Q", "TB S00-00-00E").replace("240-01-00 T", "240-01-00 90-00-00"),
        GHILANI.split("TB")[0]
        + ".ORDER FromAtTo\nM Q-R-U 240-00-00 200 30 .05\nA R-U-S 150-00-00 30\n"
        + "D U-S 100 .08\nA U-S-T -119-59-00 30\nD Q-U 9 *",
    ],
)
def test_the_textbook_traverse_in_any_spelling(text):
    result = adjusted(text)
    assert station(result, "U") == pytest.approx([1099.9872, 1173.0886, 0.05264, 0.04194], abs=0.0001)
    assert (result.freedom, result.redundancies.sum()) == (3, pytest.approx(3, abs=1e-4))


@pytest.mark.parametrize("strip", [False, True], ids=["as given", "without approximate coordinates"])
def test_every_horizontal_sample_network_agrees_to_a_tenth_of_a_millimeter(strip):
    published = {path: rows(path.with_suffix(".csv"))[0] for path in sample("networks").glob("*.dat")}
    files = sorted(path for path, first in published.items() if "sigma_northing" in first)
    assert len(files) == 6
    for path in files:
        text = (
            re.sub(r"(?m)^C [^!\n]*$", "", path.read_text())
            if strip and "14-5" not in path.name
            else path.read_text()
        )
        result = adjusted(text)
        for row in rows(path.with_suffix(".csv")):
            assert station(result, row["name"]) == pytest.approx(
                [float(x) for x in list(row.values())[1:]], abs=0.0001
            ), path.name


def test_the_selected_inverse_is_the_inverse():
    random = np.random.default_rng(2)
    design = np.where(random.random((200, 60)) < 0.04, random.normal(size=(200, 60)), 0)
    normal = design.T @ design + np.eye(60)
    at = np.nonzero(normal)
    assert selected_inverse(factorize(sparse.csc_array(normal)), *at) == pytest.approx(
        np.linalg.inv(normal)[at], abs=1e-12
    )


def test_a_blunder_comes_first_and_fails_the_chi_square_test():
    corners = {"A": 0j, "B": 1000j, "C": 900 + 1100j, "D": 1000 + 0j, "P": 400 + 450j, "Q": 600 + 700j}
    pairs = [(a, b) for a in "PQ" for b in corners if a < b or b < "P"]
    lines = [
        Observation("distance", a, b, abs(corners[a] - corners[b]) + 0.1 * (a + b == "PB"), 0.005)
        for a, b in pairs
    ]
    result = adjust(Network({name: Given(corners[name], 0, 0) for name in "ABCD"}, lines), Instrument())
    assert result.labels[np.abs(statistics.standardized(result)).argmax()] == "Distance P to B"
    assert not statistics.verdict(result)[0]
    assert np.multiply(statistics.chi_square_limits(result), 5) == pytest.approx([0.831, 12.833], abs=0.001)


def test_ellipses_and_relative_precision_follow_from_the_weights():
    result = adjusted(
        ".UNITS Meters\nC A 0 0 0.03 0.03\nB A-P 90-00-00 !\nD A-P 100 0.04", pairs=[("A", "P")]
    )
    assert statistics.ellipses(result, result.covariances)[1] == pytest.approx(
        [0.05 * 2.4477, 0.03 * 2.4477, 90], abs=1e-4
    )
    assert statistics.ellipses(result, result.pair_covariances)[0, 0] == pytest.approx(
        0.04 * 2.4477, abs=1e-5
    )


def test_lines_reduced_to_the_grid_land_where_the_geodesics_do():
    geod, zone, height = pyproj.Geod(ellps="GRS80"), find_zone("3200"), 500
    places = {"A": (-81.5, 36.5), "B": (-81.5, 36.55), "P": (-81.39, 36.49)}
    grid = {
        name: complex(*pyproj.Transformer.from_crs(4269, 32119).transform(y, x)[::-1])
        for name, (x, y) in places.items()
    }
    (to_b, _, _), (to_p, _, length) = (geod.inv(*places["A"], *places[name]) for name in "BP")
    lines = [
        Observation("angle", "A", "P", math.radians(to_p - to_b), back="B"),
        Observation("distance", "A", "P", length * (1 + height / 6371824)),
    ]
    result = adjust(
        Network({name: Given(grid[name], 0, 0) for name in "AB"}, lines), Instrument(), Grid(zone, {}, height)
    )
    assert result.points[-1] == pytest.approx(grid["P"], abs=0.0002)  # arc to chord alone is 0.17 m here


def test_a_traverse_between_two_stations_needs_no_backsight():
    text = ".UNITS Meters\nC A 0 0 ! !\nC Z -300 400 ! !\nD A-1 400\nM 1-A-Z 270-00-00 300"
    assert station(adjusted(text), "1")[:2] == pytest.approx([0, 400], abs=1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GHILANI + "D X-Y 100", "X and Y cannot be located"),
        (GHILANI + "C X 1 1", "X: no observation"),
        (GHILANI + "C X 900 900\nD Q-X 141", "X can still move"),
        (GHILANI.replace("!", ""), "Too little control"),
        (GHILANI + "D Q-X 150\nD R-X 150", "X cannot be located"),
        (GHILANI + "C X 900 1010\nD Q-X 50\nD R-X 50", "does not converge.*Q to X"),
        (GHILANI + ".SCALE 0.9999\n.3D", "Line 10.*\nLine 11"),
        (GHILANI.replace("150-00-00", "150.3"), "not an angle"),
        (GHILANI.replace("Meters", "Feet"), "either foot"),
        (RW5.replace("SF1.0", "SF0.9"), "Line 1"),
        (RW5.replace("AR269", "AR268"), "pointings on C"),
        (RW5 + "GPS,PN5,LA36.1", "Line 11"),
    ],
)
def test_what_cannot_be_adjusted_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        adjusted(text)


def test_direct_and_reverse_pointings_are_averaged():
    assert station(adjusted(RW5), "C")[:2] == pytest.approx([0, 50], abs=1e-6)


def test_the_real_raw_files_loop_closes_on_its_start():
    network, unit = read_observations(sample("raw/loop-19-legs.rw5").read_text("cp1252"), None)
    result = adjust(network, Instrument())
    assert unit == "usft"
    assert (
        abs(result.points[result.names.index("1093")] - network.given["104"].point) < 0.1
    )  # 1:30,000 or better


@given(
    st.sampled_from([GHILANI, RW5]),
    st.floats(0, 1),
    st.integers(0, 15),
    st.sampled_from(["", "0", "-", "9e9", " ", "\n", "!", "*", ","]),
)
def test_any_damage_ends_in_an_adjustment_or_our_own_error(seed, share, length, insert):
    with contextlib.suppress(InputError):
        assert np.isfinite(
            adjusted(seed[: int(share * len(seed))] + insert + seed[int(share * len(seed)) + length :]).points
        ).all()


def test_weights_do_not_depend_on_the_approximate_position():
    text = ".UNITS Meters\nC A 0 0 ! !\nC B 0 600 ! !\nC C 900 300 ! !\nD A-P 500\nD B-P 500\nD C-P 500\n"
    for start in ("", "C P 4000 4000"):
        assert adjusted(text + start).sigmas == pytest.approx([math.hypot(0.003 + 0.001, 0.001, 0.001)] * 3)

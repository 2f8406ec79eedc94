import functools
import hashlib
import http.server
import shutil
import threading

import pyproj
import pytest

from surveycalc.tasks import grids as grid_files
from tests.grids import install, sloping_geoid
from tests.published import sample

POINTS = "name,latitude,longitude,elevation\nIN,36.25,-80,300\nEAST,36.25,-78.5,300\n"
NC = ["--zone", "3200", "--unit", "m"]


def ellipsoid_heights(outcome):
    return [
        6371646 * (1 / float(row["elevation_factor"]) - 1) for row in outcome.rows
    ]  # Gaussian radius at 36.25°


def test_each_point_takes_the_newest_model_that_covers_it(run, file, tmp_path, monkeypatch):
    install(
        monkeypatch,
        tmp_path / "an office",
        g2018u0=sloping_geoid(35, -81, -33),
        g1999u07=sloping_geoid(35, -80.25, -36),
    )
    outcome = run("factors", file(POINTS), *NC)
    assert ellipsoid_heights(outcome) == pytest.approx([268.25, 265.25], abs=0.005)
    assert "GEOID18 and GEOID99" in outcome.err
    assert ellipsoid_heights(run("factors", file(POINTS), *NC, "--geoid-height-m", "-30")) == pytest.approx(
        [270, 270], abs=0.005
    )
    assert (
        "Row 4 has an elevation but no geoid" in run("factors", file(POINTS + "OUT,35,-76,10"), *NC).refusal
    )


def test_geoid99_is_within_a_decimeter_of_a_datasheet(run, file, tmp_path, monkeypatch):
    install(monkeypatch, tmp_path)
    shutil.copy(sample("grids/us_noaa_g1999u07.tif"), tmp_path / "grids")
    (row,) = run(
        "factors", file("name,northing,easting,elevation\nHILLSBORO,256467.249,598626.165,0"), *NC
    ).rows
    # The datasheet's −30.482 m is GEOID18's. The two models differ by centimeters here.
    assert 6371500 * (1 / float(row["elevation_factor"]) - 1) == pytest.approx(-30.482, abs=0.1)


def test_a_network_takes_a_grids_geoid_height_on_nad_83_and_never_on_nad_27(run, file, tmp_path, monkeypatch):
    install(monkeypatch, tmp_path, g2018u0=sloping_geoid(35, -81, -33))

    def adjust(zone, *more):
        """One line from 36.25° N, 80° W, which the grid covers."""
        easting, northing = pyproj.Proj(zone)(-80, 36.25)
        text = f".UNITS FeetUS\nC A {northing:.4f} {easting:.4f} ! !\nB A-P 0-00-00 !\nD A-P 5000"
        return run("adjust", file(text, "net.dat"), "--zone", zone, "--elevation", "1000", *more)

    nad83, nad27 = "EPSG:2264", "EPSG:32019"  # North Carolina, in US survey feet
    assert "The geoid height, -31.750 m (-104.166 usft), is from GEOID18" in adjust(nad83).err
    assert "The geoid height is needed" in adjust(nad27).refusal
    given = adjust(nad27, "--geoid-height-m", "0")
    assert (len(given.rows), "GEOID18" in given.err) == (2, False)


@pytest.fixture
def source(tmp_path, monkeypatch):
    """A server on loopback that publishes one grid."""
    content = sloping_geoid(35, -81, -33)
    (tmp_path / "g2018u0.gtx").write_bytes(content)
    monkeypatch.setattr(grid_files, "SHA256", {"g2018u0.gtx": hashlib.sha256(content).hexdigest()})
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    install(monkeypatch, tmp_path / "office")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_fetched_grid_is_installed(run, source):
    assert run("grids", "fetch", "--url", source).rows == [{"model": "GEOID18", "file": "g2018u0.gtx"}]


def test_a_grid_with_another_hash_is_not_installed(run, source, tmp_path):
    (tmp_path / "g2018u0.gtx").write_bytes(sloping_geoid(35, -81, -34))
    assert "SHA-256" in run("grids", "fetch", "--url", source).refusal
    assert "404" in run("grids", "fetch", "--url", f"{source}/elsewhere").refusal
    assert run("grids").rows == []

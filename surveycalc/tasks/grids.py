"""Installing geoid and datum grids in the data folder, from an upload or from PROJ's collection."""

import hashlib
import tempfile
import urllib.request
from http.client import HTTPException
from pathlib import Path

import numpy as np

from surveycalc.errors import InputError, listed, quoted
from surveycalc.folders import grids_folder
from surveycalc.formats.text import MOST_BYTES, require_size
from surveycalc.geodesy.geoid import installed_grids, model_of
from surveycalc.geodesy.old_datums import datum_grids, family_of, kind_of

SOURCE = "https://cdn.proj.org"
SHA256 = {
    "us_noaa_nadcon5_nad27_nad83_1986_conus.tif": "c7d587e0d0b39b9f46c7de850b9a6a468c17b7139f82a313aa43aa4a64d94fa8",
    "us_noaa_vertcone.tif": "867f1a943bce71a8c8ed5b43cce0c3590d49f94c1054793497e083cc53f3d3b0",
    "us_noaa_g2018u0.tif": "fa9a407ac7ee3f5a3694008e4bcd09ce9cc250452f0c3b11700a4960340abce2",
    "us_noaa_g2018p0.tif": "a654a89cfc0d220620cad4e41fc076f9b4ed6e46edbf2ce373f6a0e75746cee8",
    "us_noaa_g1999u07.tif": "e4440be31dd0cc714d9b87466d86d1e9aca5a508b4ea5723a97ec183854ec21c",
    "us_noaa_g1999u03.tif": "02f374fa1622d5c801e9594e33909924b706d7e385892896f73cbdef638672c7",
    "us_noaa_g1999u02.tif": "083a22c0e537974e01b86e1005787aadc95b5e1d0848d306e64010f870089554",
    "us_noaa_g1999u01.tif": "0024a06903adf1d28f369071dae83b42ccb8acf2003cedea66a810ca42ef374e",
}


def title_of(name: str) -> str:
    """The geoid model or the datum conversion that a file's name stands for."""
    return model_of(name) or kind_of(name)


def installed_files() -> list[tuple[str, str]]:
    """Each grid's title and file: the geoids, the newest first, then the datum grids."""
    paths = [*(grid.path for grid in installed_grids()), *datum_grids()]
    return [(title_of(path.name), path.name) for path in paths]


def _require_sound(path: Path) -> None:
    from surveycalc.geodesy.proj_grids import interpolate, shift

    latitude, longitude = np.mgrid[-16:72:0.25, -180:180:0.25].reshape(2, -1)
    family = family_of(path.name)
    if family == "NADCON":
        values = shift(path, latitude, longitude)[1] - longitude
        most = 0.01
        what = "shifts from NAD 27"
    elif family == "VERTCON":
        values = interpolate(path, latitude, longitude)
        most = 3
        what = "shifts from NGVD 29 in meters"
    else:
        values = interpolate(path, latitude, longitude)
        most = 110
        what = "geoid heights in meters"
    if np.isnan(values).all() or not 0 < np.nanmax(np.abs(values)) <= most:
        raise InputError(f"{path.name} does not hold {what}.")


def install_grid(name: str, content: bytes) -> str:
    """Check a grid and put it in place whole. Returns its model."""
    require_size(len(content))
    model = title_of(name)
    if not model:
        raise InputError(
            f"{quoted(name)} is not the name of an NGS geoid or datum grid. Keep PROJ's, such as us_noaa_g2018u0.tif."
        )
    if name in SHA256 and hashlib.sha256(content).hexdigest() != SHA256[name]:
        raise InputError(
            f"{name} does not have its published SHA-256, so it was not installed. Get it again."
        )
    grids_folder().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=grids_folder()) as scratch:
        draft = Path(scratch, name)
        draft.write_bytes(content)
        _require_sound(draft)
        draft.replace(grids_folder() / name)
    return model


def published_grids(wanted: str) -> list[str]:
    """The files of a model, or one file, among those whose SHA-256 is known."""
    names = [
        name for name in SHA256 if wanted == name or wanted.upper() == (model_of(name) or family_of(name))
    ]
    if names:
        return names
    raise InputError(
        f"{quoted(wanted)} cannot be fetched. These can: {listed(list(SHA256), 20)}. Upload any other."
    )


def is_installed(name: str) -> bool:
    """Whether one of the published grids is installed and sound."""
    present = grids_folder() / name
    return present.is_file() and hashlib.sha256(present.read_bytes()).hexdigest() == SHA256[name]


def download_grid(name: str, source: str) -> bytes:
    try:
        with urllib.request.urlopen(f"{source.rstrip('/')}/{name}", timeout=60) as response:
            content: bytes = response.read(MOST_BYTES + 1)
    except (OSError, ValueError, HTTPException) as error:
        raise InputError(f"{name} could not be fetched from {source}: {error}.") from None
    return content


def fetch_grid(name: str, source: str) -> str:
    """Download one of the published grids, unless it is installed and sound. Returns its model."""
    return title_of(name) if is_installed(name) else install_grid(name, download_grid(name, source))

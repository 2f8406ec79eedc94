"""The files that an edition gives besides its sheets."""

from collections.abc import Callable
from dataclasses import dataclass

from projects.documents.distortion import geotiff, map_png
from projects.documents.edition import Edition
from surveycalc.formats.system_file import write_system
from surveycalc.formats.text import one_line
from surveycalc.ground.crs import as_projection

_TEXT = "text/plain; charset=utf-8"


@dataclass(frozen=True)
class File:
    media_type: str
    make: Callable[[Edition], bytes | str]
    needs: str = "system"
    """What the results must hold."""


def _crs(dialect: str) -> File:
    return File(_TEXT, lambda edition: as_projection(edition.system, f"{edition.label} ground").text(dialect))


def _note_dxf(edition: Edition) -> bytes:
    from surveycalc.formats.write.dxf import note_dxf

    return note_dxf(edition.note)


def _plan_sheet_dxf(edition: Edition) -> bytes:
    from projects.documents.plan_sheet.as_dxf import plan_sheet_dxf  # ezdxf is slow to load

    return plan_sheet_dxf(edition)


FILES = {
    "plan-sheet.dxf": File("application/dxf", _plan_sheet_dxf),
    "note.txt": File(_TEXT, lambda edition: "\r\n".join([*map(one_line, edition.note), ""])),
    "note.dxf": File("application/dxf", _note_dxf),
    "system.json": File("application/json", lambda edition: write_system(edition.system)),
    "ground.prj": _crs("esri"),
    "ground.wkt": _crs("wkt2"),
    "ground-gdal.wkt": _crs("gdal"),
    "ground-proj.txt": _crs("proj"),
    "distortion-map.png": File(
        "image/png", lambda edition: map_png(edition.data["results"], edition.caution), "area"
    ),
    "distortion.tif": File("image/tiff", lambda edition: geotiff(edition.data, edition.caution), "area"),
}

"""The note that goes on the plans with WSDOT's worksheet."""

from collections.abc import Sequence

from surveycalc.geodesy.units import Unit
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings


def basis_of_coordinates(settings: Settings, derivation: Derivation, control: Sequence[Control]) -> list[str]:
    """The note that WSDOT's section 6-04.1 asks for: the zone and the reference network."""
    unit = derivation.system.grid_unit
    lines = [
        "BASIS OF COORDINATES",
        "PLAN COORDINATES ARE PROJECT DATUM COORDINATES IN US SURVEY FEET, DERIVED FROM THE",
        f"WASHINGTON COORDINATE SYSTEM OF 1983, {derivation.figures['zone'].upper()} ZONE, {settings.datum}.",
    ]
    if unit is not Unit.METER:
        lines += [
            "THE WORKSHEET GIVES STATE PLANE COORDINATES IN METERS.",
            f"THE PROJECT'S OTHER STATE PLANE COORDINATES ARE IN {unit.label.upper()}.",
        ]
    if settings.reference_network:
        lines.append(f"REFERENCE NETWORK: {settings.reference_network.upper()}.")
    return [
        *lines,
        f"COMBINED FACTOR, GROUND TO GRID: {derivation.system.factor.value:f}.",
        "TO OBTAIN STATE PLANE COORDINATES IN METERS, MULTIPLY BY 12/39.37, SUBTRACT",
        "100,000 METERS FROM NORTHING AND EASTING, THEN MULTIPLY BY THE COMBINED FACTOR.",
        f"VERTICAL DATUM: {settings.vertical_datum.upper()}. ELEVATIONS ARE NOT SCALED BY THE FACTOR.",
    ]

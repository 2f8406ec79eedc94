"""An NCDOT project retraced from the Datum Description on its plans."""

from collections.abc import Sequence
from dataclasses import replace

from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods import custom, ncdot, origin
from surveycalc.ground.system import Direction


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    """The one kind of system that a Datum Description can state: ground to grid, about a monument, with no offset."""
    as_the_note_has_it = replace(
        settings,
        factor_direction=Direction.GROUND_TO_GRID,
        origin="station",
        origin_northing="",
        origin_easting="",
        offset_northing="",
        offset_easting="",
        ground_unit="",
    )
    return custom.derive(as_the_note_has_it, zone, control)


METHOD = replace(
    ncdot.METHOD,
    label="NCDOT, from a recorded note",
    summary="Retraces an old project with the factor and monument that its plans state.",
    derive=derive,
    checks=origin.origin_checks,
    second_factor=None,
    factor_settings={
        "": [
            replace(custom.FACTOR, label="factor, ground to grid"),
            origin.ORIGIN_STATION,
            custom.FACTOR_SOURCE,
        ]
    },
    direction=Direction.GROUND_TO_GRID,
    suggested={},
    loosest_ratio=0,
    candidates=None,
    on_command_line=False,
)

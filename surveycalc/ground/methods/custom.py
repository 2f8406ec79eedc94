"""A ground system whose factor, origin and offset are given: a county's surface factor, or an older project's."""

from collections.abc import Sequence
from decimal import Decimal

from surveycalc.errors import at
from surveycalc.geodesy.factors import require_factor
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Incomplete, Settings
from surveycalc.ground.methods.method import Method, Setting
from surveycalc.ground.methods.origin import PLACING_SETTINGS, origin_checks, placed_system, placing_lacks
from surveycalc.ground.note import ground_system_note
from surveycalc.ground.system import Direction, Factor
from surveycalc.working import Step

FACTOR = Setting(
    "factor", given_with="factor_direction", flag="--factor", flag_help="as given", flag_is_required=True
)
FACTOR_SOURCE = Setting("factor_source", "source of the factor", longest=200)
_DIRECTION = Setting(
    "factor_direction",
    "the factor takes",
    choices={"ground_to_grid": "Ground to grid", "grid_to_ground": "Grid to ground"},
    flag="--direction",
    flag_help="the way that multiplying by the factor goes",
    flag_is_required=True,
)


def derive(settings: Settings, zone: Zone, control: Sequence[Control]) -> Derivation:
    lacks = []
    value = Decimal(1)
    if settings.factor:
        value = at("The factor", parse_number, settings.factor)
        at("The factor", require_factor, float(value))
    else:
        lacks.append("Enter the factor.")
    if not settings.factor_direction:
        lacks.append("Say which way the factor goes: ground to grid, or grid to ground.")
    if lacks := lacks + placing_lacks(settings):
        raise Incomplete(*lacks)
    factor = Factor(value, Direction(settings.factor_direction))
    system = placed_system(settings, zone, control, factor)
    origin = system.origin.name
    source = f"Source: {settings.factor_source}" if settings.factor_source else ""
    return Derivation(
        system=system,
        rule="Given factor",
        steps=[Step(f"Factor, {factor.direction.label}", "as given", "", f"{factor.value:f}", source)],
        basis=[origin] if origin else [],
        roles={"reference": origin} if origin else {},
    )


METHOD = Method(
    label="Custom factor",
    summary="You type the factor and its origin, as a client or an agency gave them.",
    derive=derive,
    checks=origin_checks,
    note=ground_system_note,
    second_factor=None,
    factor_settings={"Factor": [FACTOR, _DIRECTION, FACTOR_SOURCE], **PLACING_SETTINGS},
)

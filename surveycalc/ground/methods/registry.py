"""The ways to reach a ground system. A new agency's method is one module and one entry here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, Geoid
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.methods import custom, ldp
from surveycalc.ground.methods.ncdot import factor as ncdot
from surveycalc.ground.methods.ncdot import note as notes
from surveycalc.ground.methods.wsdot import checks as wsdot_checks
from surveycalc.ground.methods.wsdot import factor as wsdot
from surveycalc.working import Check


@dataclass(frozen=True)
class Method:
    label: str
    ground_name: str
    """What the agency calls its ground coordinates."""
    derive: Callable[[Settings, Zone, Sequence[Control]], Derivation]
    checks: Callable[[Settings, Derivation, Sequence[Control]], list[Check]]
    note: Callable[[Settings, Derivation, Sequence[Control]], list[str]]
    zones: tuple[str, ...] = ()
    """The State Plane zones it is for; none means any zone."""
    radius_m: float | None = None
    geoid: Geoid | None = None
    places: int = 3
    has_tie: bool = False


METHODS = {
    "ncdot": Method(
        "NCDOT localized coordinates",
        "Localized",
        ncdot.derive,
        ncdot.checks,
        notes.datum_description,
        zones=("3200",),
        radius_m=ncdot.RADIUS_M,
        geoid=ncdot.GEOID,
        has_tie=True,
    ),
    "recorded": Method(
        "NCDOT, from a recorded note",
        "Localized",
        custom.derive_recorded,
        custom.checks,
        notes.datum_description,
        zones=("3200",),
        radius_m=ncdot.RADIUS_M,
        geoid=ncdot.GEOID,
        has_tie=True,
    ),
    "wsdot": Method(
        "WSDOT project datum",
        "Project datum",
        wsdot.derive,
        wsdot_checks.checks,
        notes.basis_of_coordinates,
        zones=("4601", "4602"),
        radius_m=wsdot.RADIUS_M,
        places=4,
    ),
    "custom": Method(
        "Custom factor", "Ground", custom.derive, custom.checks, notes.ground_system_note, places=4
    ),
    "ldp": Method("Low-distortion projection", "Ground", ldp.derive, ldp.checks, ldp.note, places=4),
}

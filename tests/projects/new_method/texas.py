"""A method that the product does not have: a county's surface factor about 0, 0. Loading this module registers it."""

from decimal import Decimal

from surveycalc.geodesy.units import Unit
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Incomplete
from surveycalc.ground.methods.method import Method, SecondFactor, Setting, Sheet
from surveycalc.ground.methods.registry import METHODS
from surveycalc.ground.system import Direction, Factor, GroundSystem
from surveycalc.working import Step, verdict

PPM = {"Armstrong": 190, "Briscoe": 90}


def derive(settings, zone, control):
    county = settings.value("surface_county")
    if not county:
        raise Incomplete("Choose the county.")
    factor = Factor(1 + Decimal(PPM[county]) / 10**6, Direction.GRID_TO_GROUND)
    unit = Unit(settings.unit)
    step = Step("Surface factor", f"{county} County's", "", f"{factor.value:f}")
    return Derivation(
        GroundSystem(zone, factor, unit, unit, datum=settings.datum), "County factor", [step], basis=[]
    )


def checks(settings, derivation, control):
    return [verdict("Two stations in Texas", len(control) >= 2, f"There are {len(control)}.", "Add one.")]


def note(settings, derivation, control):
    return [
        "SURFACE COORDINATES",
        f"DIVIDE BY {derivation.system.factor.value:f} FOR GRID. DISTRICT: {settings.value('district').upper()}.",
    ]


def second_factor(settings, derivation, basis):
    return SecondFactor(1 / (1 + PPM[settings.value("surface_county")] * 1e-6), tolerance=1e-10)


METHODS["texas"] = Method(
    label="County surface factor",
    derive=derive,
    checks=checks,
    note=note,
    second_factor=second_factor,
    factor_settings={
        "": [
            Setting("surface_county", "county", choices={name: name for name in PPM}, flag="--surface-county")
        ]
    },
    other_settings={"Texas": [Setting("district", default="Amarillo")]},
    sheets=[Sheet("surface-note", "Surface note", "documents/note.html")],
    ground_name="Surface",
    zones=("4201",),
)

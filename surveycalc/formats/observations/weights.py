"""An adjustment's choices, as they are typed: the instrument, the tolerance, and pairs of stations."""

import re

from surveycalc.errors import InputError, at, quoted
from surveycalc.geodesy.numbers import parse_number
from surveycalc.geodesy.units import Unit, parse_length
from surveycalc.traverse.network import Instrument

USUAL_INSTRUMENT = {"distance_mm": "3", "ppm": "2", "angle_seconds": "3", "centring_mm": "1"}
ALTA_TOLERANCE = "0.07 usft + 50 ppm"


def read_tolerance(text: str, unit: Unit) -> tuple[float, float]:
    """Meters and ppm from "0.07 usft + 50 ppm"."""
    match = re.fullmatch(r"(.+?) *\+ *(\d+\.?\d*) *ppm", text.strip())
    if not match or (meters := parse_length(match[1], unit).meters) <= 0:
        raise InputError(f"{quoted(text)} is not a tolerance, such as 0.07 usft + 50 ppm.")
    return meters, float(match[2])


def read_instrument(distance_mm: str, ppm: str, seconds: str, centring_mm: str) -> Instrument:
    values = [
        float(at("The instrument", parse_number, text)) for text in (distance_mm, ppm, seconds, centring_mm)
    ]
    if min(values) < 0 or not (values[0] and values[2]):
        raise InputError(
            "The instrument's standard deviations must be more than zero; its ppm and centering may be zero."
        )
    return Instrument(values[0] / 1000, values[1], values[2], values[3] / 1000)


def name_pairs(text: str) -> list[tuple[str, str]]:
    pairs = [[name.strip() for name in re.split("[,=]", line)] for line in text.splitlines() if line.strip()]
    if any(len(pair) != 2 or not all(pair) or pair[0] == pair[1] for pair in pairs):
        raise InputError("Give two different station names on each line, with a comma between.")
    return [(pair[0], pair[1]) for pair in pairs]

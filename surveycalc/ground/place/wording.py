"""How the checks of the place write heights and positions."""

from collections import Counter

import numpy as np

from surveycalc.errors import listed
from surveycalc.geodesy.counties.outlines import counties_at
from surveycalc.geodesy.units import Floats, Unit

ASK_COUNTY = "Name the project's county."
_MOST_LOOKED_UP = 1000


def height(meters: float, unit: Unit) -> str:
    return f"{unit.from_meters(meters):,.0f} {unit}"


def height_range(low_m: float, high_m: float, unit: Unit) -> str:
    low = height(low_m, unit)
    high = height(high_m, unit)
    return high if low == high else f"{low.split()[0]} to {high}"


def where(latitude: Floats, longitude: Floats) -> str:
    """Where points land, the county with the most first: "in Okanogan County, WA"."""
    step = int(np.ceil(len(latitude) / _MOST_LOOKED_UP))
    counts = Counter(counties_at(latitude[::step], longitude[::step]))
    names = [county.title for county, _ in counts.most_common() if county]
    if not names:
        return "in no county of the United States"
    return f"in {listed(names, 3)}" + (", and partly in no county" if None in counts else "")

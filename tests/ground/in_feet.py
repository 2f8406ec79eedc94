"""Each method's job, typed in feet, and a search for the metric lengths in what it shows."""

import re
from dataclasses import dataclass, replace

from surveycalc.geodesy.units import Unit
from surveycalc.ground.inputs import Settings, Station
from tests.ground.cases import NCDOT, WASHINGTON, stations

_METRIC = re.compile(
    r"(?<=[\d(] )(?:m|km|mm|cm)\b|\((?:m|km|mm|cm)\)|km²|\b(?:kilo|milli)?meters?\b", re.IGNORECASE
)
_FEET = r"[-\d,.]+ (?:usft|ift)"
_MEANT = re.compile(
    "|".join(
        [
            rf"{_FEET} \((?:NCDOT|the agency)'s [\d,]+ m\)",
            rf"-[\d.]+ m \((?:-[\d.]+ to )?{_FEET}\)",  # a geoid height, with feet beside it
            r"Geoid height \(m\)",
            rf"(?:This is {_FEET}; )?(?:NCDOT's formula|WSDOT's worksheet) is in meters",
            r"fit as meters",
            r"with 100,000 m added",  # WSDOT, in the list of methods
            r"\d mm \+ \d ppm|\d mm centering|(?:deviation|Distance|Centering) \(mm\)",
        ]
    )
)
_BISMARCK = [("A", 46.80, -100.78), ("B", 46.81, -100.76), ("C", 46.82, -100.77)]


@dataclass(frozen=True)
class Job:
    settings: Settings
    choices: dict


_YADKIN = replace(NCDOT, counties=["Yadkin, NC"], reference="", established_by="")
_GEOID = {"geoid_height_m": "-33.1"}
JOBS = {
    "ncdot": Job(_YADKIN, {"reference": "R-2120-8"}),
    "wsdot": Job(replace(WASHINGTON, counties=["Kittitas, WA"]), {"survey_method": "conventional"}),
    "mean": Job(replace(_YADKIN, method="mean"), {"origin": "zero", **_GEOID}),
    "custom": Job(
        replace(_YADKIN, method="custom"),
        {"factor": "0.99994468", "factor_direction": "ground_to_grid", "origin": "zero", **_GEOID},
    ),
    "ldp": Job(
        Settings("ldp", "381010", "ift", "NAD 83(2011)", "NAVD 88", counties=["Burleigh, ND"]),
        {"geoid_height_m": "-21.5"},
    ),
}


def typed_in(method, unit):
    """The job's settings, and its control as an office that works in feet would type it."""
    settings = replace(JOBS[method].settings, unit=unit).with_values(JOBS[method].choices)
    if method == "ldp":
        return settings, [
            Station(
                name,
                settings.zone,
                unit,
                latitude=str(north),
                longitude=str(east),
                elevation=f"17{index}0.25",
            )
            for index, (name, north, east) in enumerate(_BISMARCK)
        ]
    lengths = ("northing", "easting", "elevation", "ellipsoid_height", "geoid_height")
    return settings, [
        replace(
            station,
            unit=unit,
            combined_factor="",
            **{
                field: f"{Unit(unit).from_meters(float(text)):.3f}"
                for field in lengths
                if (text := getattr(station, field))
            },
        )
        for station in stations(settings)
    ]


def metric_lengths(text):
    """Each with the words around it, but for those that are meant."""
    text = _MEANT.sub("", text)
    return [text[max(found.start() - 60, 0) : found.end() + 30] for found in _METRIC.finditer(text)]

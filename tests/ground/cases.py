from dataclasses import replace

from surveycalc.ground.inputs import Settings, Station
from surveycalc.tasks.project.compute import compute
from tests.published import R2120, WSDOT, rows

NCDOT = Settings("ncdot", "3200", "m", "NAD 83", "NGVD 29", reference="R-2120-8", established_by="NCDOT")
WASHINGTON = Settings(
    "wsdot", "4602", "m", "NAD 83(1991)", "NAVD 88", survey_method="conventional", reference_network="WA-HARN"
)
YADKIN = 264_000 + 453_000j  # a place in North Carolina: northing + i·easting, in meters
GIVEN_FACTOR = {"method": "custom", "factor_direction": "ground_to_grid", "origin": "zero", "reference": ""}


def station_at(name, point, zone="3200", **values):
    typed = {field: str(value) for field, value in values.items()}
    return Station(name, zone, "m", northing=f"{point.real:.4f}", easting=f"{point.imag:.4f}", **typed)


def stations(settings, only=(), **values):
    table = rows(R2120 if settings.zone == "3200" else WSDOT)
    return [
        Station(zone=settings.zone, unit="m", **row | values)
        for row in table
        if not only or row["name"] in only
    ]


def changed(control, name, **values):
    return [replace(station, **values) if station.name == name else station for station in control]


def results_of(settings, control=None, **choices):
    return compute(replace(settings, **choices), stations(settings) if control is None else control)


def check(results, title):
    (found,) = (check for check in results["checks"] if title in check["title"])
    return found


def status(results, title):
    return check(results, title)["status"]

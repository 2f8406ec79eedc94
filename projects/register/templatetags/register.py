from django import template

from projects.register import manual_tables
from projects.register.models import Height
from projects.register.uses import notices
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import MILE_M, Unit
from surveycalc.register.placing import elevation_in

register = template.Library()
register.simple_tag(notices, name="register_notices")
register.simple_tag(manual_tables.current_marks_table)
register.simple_tag(manual_tables.older_values_table)
register.simple_tag(manual_tables.towers_table)
register.simple_tag(manual_tables.azimuths_table)


@register.filter
def distance(meters: float, unit: Unit) -> str:
    if unit == Unit.METER:
        return f"{fixed(meters, 0)} m" if meters < 1000 else f"{fixed(meters / 1000, 2)} km"
    return f"{fixed(unit.from_meters(meters), 0)} ft" if meters < 300 else f"{fixed(meters / MILE_M, 2)} mi"


@register.filter
def elevation(height: Height, unit: str) -> str:
    return f"{elevation_in(height.values, Unit(unit))} {unit}"

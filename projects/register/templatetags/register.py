from django import template

from projects.register import manual_tables
from projects.register.uses import notices
from surveycalc.geodesy.numbers import fixed
from surveycalc.geodesy.units import MILE_M

register = template.Library()
register.simple_tag(notices, name="register_notices")
register.simple_tag(manual_tables.current_marks_table)
register.simple_tag(manual_tables.older_values_table)
register.simple_tag(manual_tables.towers_table)
register.simple_tag(manual_tables.azimuths_table)


@register.filter
def distance(meters: float) -> str:
    return f"{fixed(meters, 0)} m" if meters < 300 else f"{fixed(meters / MILE_M, 2)} mi"

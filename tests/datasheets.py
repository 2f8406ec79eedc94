"""A made-up mark in the layout of an NGS datasheet, at NGS's test point for North Carolina."""

from surveycalc.formats.reading import read_points
from surveycalc.formats.table.model import Hints
from surveycalc.geodesy.units import Unit
from surveycalc.tasks.project.stations import read_stations

# 307,904.530 m is 1,010,183.4455 ft. The source rounds the feet from its own unrounded position.
KNOB = """ ZZ0003 ***********************************************************************
 ZZ0003  DESIGNATION -  KNOB
 ZZ0003  PID         -  ZZ0003
 ZZ0003* NAD 83(2011) POSITION- 36 30 00.00000(N) 081 30 00.00000(W)   ADJUSTED
 ZZ0003* NAVD 88 ORTHO HEIGHT -   900.    (meters)     2953.    (feet) SCALED
 ZZ0003  GEOID HEIGHT    -        -32.000 (meters)                     GEOID18
 ZZ0003.The horizontal coordinates were established by classical geodetic methods
 ZZ0003.and adjusted by the National Geodetic Survey in June 2012.
 ZZ0003;SPC NC       -   307,904.530   385,622.484   MT  1.00011011   -1 26 34.5
 ZZ0003;SPC NC       - 1,010,183.44  1,265,163.10   sFT  1.00011011   -1 26 34.5
 ZZ0003!SPC NC       -   0.99986379  x   1.00011011  =   0.99997389
 ZZ0003  HISTORY     - 1971     MONUMENTED       NCGS
"""
NEIGHBORS = """name,northing (m),easting (m),elevation,geoid height,elevation quality
WEST,307950.125,384900.250,905.12,-32.0,
EAST,307850.375,386300.750,894.3,-32.0,GPS OBS
"""


def read(content, settings, file_name=""):
    points = read_points(content if isinstance(content, bytes) else content.encode(), Hints())
    return read_stations(points, settings, settings.zone, Unit(settings.unit), file_name)

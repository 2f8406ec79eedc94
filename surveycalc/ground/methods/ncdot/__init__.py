"""NCDOT's localized coordinates, after "North Carolina Department Of Transportation Coordinate Systems"."""

from surveycalc.ground.methods.method import SUGGESTED, Method, Setting
from surveycalc.ground.methods.ncdot import candidates, checks, factor, note, second

_FACTOR_SETTINGS = [
    Setting(
        "reference",
        factor.ROLES["reference"],
        no_station=SUGGESTED,
        flag="--nrs",
        flag_help="Network Reference Station (default: the most central)",
    ),
    Setting(
        "begin",
        factor.ROLES["begin"],
        no_station=SUGGESTED,
        flag="--begin",
        flag_help="default: one end of the corridor",
    ),
    Setting(
        "middle",
        factor.ROLES["middle"],
        no_station="The reference station",
        flag="--middle",
        flag_help="default: the Network Reference Station",
    ),
    Setting(
        "end", factor.ROLES["end"], no_station=SUGGESTED, flag="--end", flag_help="default: the other end"
    ),
    Setting(
        "rule",
        "rule",
        choices={"": "By the project's length", **factor.RULES},
        flag="--rule",
        flag_help="long is the 1/6 rule (default: by length)",
    ),
]

METHOD = Method(
    label="NCDOT localized coordinates",
    summary="One factor from the control along the route, scaled about a reference station.",
    derive=factor.derive,
    checks=checks.checks,
    note=note.datum_description,
    second_factor=second.second_factor,
    factor_settings={"": _FACTOR_SETTINGS},
    other_settings=note.SETTINGS,
    sheets=[note.SHEET],
    ground_name="Localized",
    zones=("3200",),
    suggested={"zone": "North Carolina (3200)"},
    radius_m=factor.RADIUS_M,
    geoid=factor.GEOID,
    places=3,
    loosest_ratio=40_000,
    candidates=candidates.rank_candidates,
)

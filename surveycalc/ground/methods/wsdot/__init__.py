"""WSDOT's project datum, after "Survey Datums", chapter 6 of its Highway Surveying Manual."""

from surveycalc.ground.methods.method import Method, Setting, Sheet
from surveycalc.ground.methods.wsdot import checks, factor, note, second

_FACTOR_SETTINGS = [
    Setting(
        "scale_from",
        "scale factor from",
        choices={"latitude": "The mean latitude", "stations": "The stations' scale factors"},
        default="latitude",
        flag="--scale-from",
        flag_help="default: k at the mean latitude",
    ),
    Setting(
        "height_from",
        "elevation factor from",
        choices={
            "": "What the stations have",
            "elevation": "Elevations and geoid heights",
            "ellipsoid": "Ellipsoid heights",
        },
        flag="--height-from",
        flag_help="default: what the stations have",
    ),
]
_OTHER_SETTINGS = [
    Setting(
        "survey_method",
        "survey method",
        choices={"": "Not stated", "conventional": "Conventional", "rtk": "RTK"},
        flag="--survey-method",
        flag_help="which of WSDOT's rules for control applies",
    ),
    Setting(
        "limits",
        "project limits",
        help="Grid northing, easting on each line: the beginning first, the end last.",
        longest=5000,
        multiline=True,
    ),
    Setting(
        "reference_network",
        help="The network that the control is tied to, such as WA-HARN. The note names it.",
        flag="--reference-network",
        flag_help="the network that the control is tied to, to check against its source",
    ),
    Setting("vertical_datum_reason", "reason for a vertical datum other than NAVD 88", longest=300),
]

METHOD = Method(
    label="WSDOT project datum",
    summary="One factor for the middle of the project, with 100,000 m added to each coordinate.",
    derive=factor.derive,
    checks=checks.checks,
    note=note.basis_of_coordinates,
    second_factor=second.second_factor,
    factor_settings={"": _FACTOR_SETTINGS},
    other_settings={"WSDOT": _OTHER_SETTINGS},
    sheets=[Sheet("appendix-a", "Appendix A worksheet", "documents/appendix_a.html", landscape=True)],
    ground_name="Project datum",
    zones=("4601", "4602"),
    suggested={"datum": "NAD 83(1991)", "vertical_datum": "NAVD 88"},
    radius_m=factor.RADIUS_M,
    has_archive=True,
    works_in_meters=True,
)

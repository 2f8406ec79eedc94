"""The shape of a project's results. Pages and sheets print these, and a revision freezes them as JSON."""

from typing import TYPE_CHECKING, NotRequired, TypedDict

from surveycalc.ground.crs import SetUp
from surveycalc.ground.derivation import DerivationRecord
from surveycalc.ground.lines import LineRecord
from surveycalc.ground.methods.method import Candidate
from surveycalc.ground.place.geoid_heights import MissingGeoid
from surveycalc.ground.record import SystemRecord
from surveycalc.ground.second import Comparison
from surveycalc.tasks.network.records import NetworkResults
from surveycalc.tasks.project.alignments import AlignmentResults, Along
from surveycalc.tasks.project.field_checks import FieldCheckRow
from surveycalc.tasks.traverse import TraverseResults
from surveycalc.working import CheckRecord, StepRecord

if TYPE_CHECKING:  # Shapely and SciPy are slow to load
    from surveycalc.tasks.distortion.study import AreaResults


class StationRow(TypedDict):
    """Lengths without _m are in the grid unit, but the ground values are in the ground unit."""

    name: str
    latitude: float
    longitude: float
    northing_m: float
    easting_m: float
    grid_northing: str
    grid_easting: str
    chainage_m: float
    convergence: float
    elevation: float | None
    ellipsoid_height: float | None
    geoid_height: float | None
    geoid_source: str
    scale_factor: float
    elevation_factor: float | None
    combined_factor: float | None
    scale_published: bool
    combined_published: bool

    # The digits for print. Older revisions lack them.
    printed_grid: NotRequired[list[str]]
    printed_grid_m: NotRequired[list[str]]
    """Only where the method's worksheet is in meters."""
    printed_elevation: NotRequired[list[str]]
    """In the ground unit, and the word that qualifies it; empty where it is not known."""
    printed_ellipsoid_height: NotRequired[str]
    published: NotRequired[dict[str, list[str]]]
    """Each published factor in use, "scale" or "combined": its digits, the computed one, and their ppm apart."""

    # Once the project has a ground system
    ground_northing: NotRequired[float]
    ground_easting: NotRequired[float]
    ground_elevation: NotRequired[float | None]
    ground_northing_m: NotRequired[float]
    ground_easting_m: NotRequired[float]
    delta_northing: NotRequired[float]
    delta_easting: NotRequired[float]
    distortion_ppm: NotRequired[float | None]
    along: NotRequired[Along | None]


class FactorFigures(TypedDict):
    """The factor as given, both ways with its reciprocal to ten decimals, and its size in ppm."""

    value: str
    direction: str
    ground_to_grid: str
    grid_to_ground: str
    ppm: float


class TieRow(TypedDict):
    """The tie's station, on the grid."""

    name: str
    northing_m: float
    easting_m: float
    typed_as: str


class Distortion(TypedDict):
    """The project factor's worst distortion, beside that of the factor midway between the extremes."""

    worst_ppm: float
    worst_at: str
    best_factor: str
    best_numbers: str
    best_worst_ppm: float


class ControlResults(TypedDict):
    """What even an incomplete project has."""

    method: str
    ground_name: str
    zone: str
    projection: str
    radius_m: float | None
    closed_form: bool
    geoid_sources: str
    places: int
    stations: list[StationRow]
    lacks: list[str]


class Results(ControlResults, total=False):
    limits_m: list[list[float]]
    on_stated_digits: bool
    """Whether control in another unit was used as it prints. Older revisions converted it unrounded."""
    missing_geoid: MissingGeoid

    # Once it lacks nothing
    system: SystemRecord
    factor: FactorFigures
    near_grid: bool
    derivation: DerivationRecord
    conversion: list[StepRecord]
    alignments: list[AlignmentResults]
    field_checks: list[FieldCheckRow]
    tie: TieRow | None
    distortion: Distortion | None
    candidates: dict[str, list[Candidate]]
    lines: list[LineRecord]
    second: list[Comparison]
    checks: list[CheckRecord]
    set_up: SetUp
    note: list[str]

    # Where they apply
    unscaled: bool
    area: "AreaResults | None"
    traverses: list[TraverseResults]
    network: NetworkResults | None

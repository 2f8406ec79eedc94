"""A project's network as it is typed and as its results are stored. This module needs no SciPy."""

from typing import NotRequired, TypedDict

from surveycalc.tasks.adjusted_points import PointRow
from surveycalc.working import CheckRecord


class ObservationFile(TypedDict):
    name: str
    unit: str
    text: str


class NetworkChoices(TypedDict, total=False):
    surface: str
    """ "ground" or "grid". Without one, nothing is adjusted."""
    control_mm: str
    distance_mm: str
    ppm: str
    angle_seconds: str
    centring_mm: str
    tolerance: str
    pairs: str
    same: str
    off: dict[str, str]
    """The reason for each observation that is switched off, by its key."""


class ResidualRow(TypedDict):
    label: str
    source: str
    observed: str
    residual: str
    sigma: str
    redundancy: float
    standardized: float
    suspect: bool
    key: NotRequired[str]
    """What switches it off in a project; empty for weighted control."""


class PairRow(TypedDict):
    start: str
    end: str
    distance: float
    precision: float
    allowed: float
    passed: bool


class NetworkPoint(PointRow):
    is_control: bool
    sigmas: list[float]
    ellipse: list[float]
    """The 95% semi-major and semi-minor axes, and the major's azimuth."""


class SwitchedOff(TypedDict):
    key: str
    reason: str
    present: bool


class NetworkResults(TypedDict):
    """It has either a `problem` or the rest."""

    surface: str
    instrument: str
    control_mm: str
    tolerance: str
    notes: list[str]
    off: list[SwitchedOff]
    problem: NotRequired[str]
    points: NotRequired[list[NetworkPoint]]
    residuals: NotRequired[list[ResidualRow]]
    pairs: NotRequired[list[PairRow]]
    sights: NotRequired[list[list[str]]]
    checks: NotRequired[list[CheckRecord]]

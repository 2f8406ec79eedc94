"""What a project datum is computed from. Every value is text, exactly as it was typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from surveycalc.errors import InputError

MOST_STATIONS = 5000
LONGEST_NAME = 60


@dataclass(frozen=True)
class Station:
    """A control station, by grid coordinates or by latitude and longitude."""

    name: str
    zone: str
    """The zone of its grid coordinates and published factors."""
    unit: str
    """The unit of every length that has none written after it."""
    northing: str = ""
    easting: str = ""
    latitude: str = ""
    longitude: str = ""
    elevation: str = ""
    ellipsoid_height: str = ""
    geoid_height: str = ""
    scale_factor: str = ""
    combined_factor: str = ""
    datum: str = ""
    vertical_datum: str = ""
    geoid_model: str = ""
    pid: str = ""
    description: str = ""
    adjusted_by: str = ""
    """The traverse or network that it was added from."""
    source: str = ""
    """The monument of the office's register that it was copied from, and that value's own source."""
    provenance: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Its file and row, and what that says of each value. `provenance.LABELS` has the keys."""


@dataclass(frozen=True)
class Settings:
    """A project's choices. An empty choice is made by the method, and the working says how."""

    method: str
    zone: str
    unit: str
    datum: str = ""
    vertical_datum: str = ""
    counties: Sequence[str] = field(default=(), kw_only=True)
    """Each as `County.label` has it. Without one, the checks of the place say "not checked"."""
    geoid_height_m: str = ""
    geoid_model: str = ""
    tolerance_ratio: int = 40_000
    field_tolerance: str = "0.05 m"
    lines: Sequence[Sequence[str]] = ()
    """Pairs of stations to check besides the neighboring ones."""

    # NCDOT
    rule: str = ""
    reference: str = ""
    begin: str = ""
    middle: str = ""
    end: str = ""
    established_by: str = ""
    note_form: str = "figure2"
    tie_alignment: str = ""
    tie_station: str = ""
    tie_northing: str = ""
    tie_easting: str = ""
    tie_coordinates: str = "ground"

    # WSDOT
    scale_from: str = "latitude"
    height_from: str = ""
    survey_method: str = ""
    limits: str = ""
    reference_network: str = ""
    vertical_datum_reason: str = ""

    # Custom
    factor: str = ""
    factor_direction: str = ""
    factor_source: str = ""
    origin: str = ""
    origin_station: str = ""
    origin_northing: str = ""
    origin_easting: str = ""
    offset_northing: str = ""
    offset_easting: str = ""
    offset_unit: str = ""
    ground_unit: str = ""
    recorded_note: str = ""
    """The plan's note that the factor was read from."""

    extra: Mapping[str, str] = field(default_factory=dict)
    """The settings that a method declares besides those above."""

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> "Settings":
        return cls(values["method"], values["zone"], values["unit"]).with_values(values)

    def with_values(self, values: Mapping[str, Any]) -> "Settings":
        common = {name: value for name, value in values.items() if name in COMMON_SETTINGS}
        extra = {name: value for name, value in values.items() if name not in COMMON_SETTINGS}
        return replace(self, **common, extra={**self.extra, **extra})

    def values(self) -> Mapping[str, Any]:
        """Every setting by its name, as a project stores them."""
        return {**self.extra, **{name: getattr(self, name) for name in COMMON_SETTINGS}}

    def value(self, name: str) -> str:
        """Any setting that a method declares."""
        return str(getattr(self, name)) if name in COMMON_SETTINGS else self.extra.get(name, "")


COMMON_SETTINGS = tuple(each.name for each in fields(Settings) if each.name != "extra")


@dataclass(frozen=True)
class FieldCheck:
    """A point's ground coordinates, and the grid coordinates that GNSS gave for it. Each value names its unit."""

    name: str
    grid_northing: str
    grid_easting: str
    ground_northing: str = ""
    ground_easting: str = ""
    remark: str = ""


class Incomplete(InputError):
    """The inputs are sound, but do not yet determine a ground system."""

"""What a method declares. The forms, the lock, the list of sheets, the API and `surveycalc datum` read this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypedDict

from surveycalc.geodesy.zones import Zone
from surveycalc.ground.control import Control, Geoid
from surveycalc.ground.derivation import Derivation
from surveycalc.ground.inputs import Settings
from surveycalc.ground.system import Direction
from surveycalc.working import Check

SYSTEM_SETTINGS = ("method", "zone", "unit", "datum", "geoid_height_m", "geoid_model")
"""What every method's system depends on."""
SUGGESTED = "Suggested"
"""The `no_station` of a role that the method fills itself. The form adds which station that is."""


@dataclass(frozen=True)
class Setting:
    """Something that a method asks the user for. Its value is text, and `Settings.value` gives it."""

    name: str
    label: str = ""
    """In lower case. Without one, the name serves."""
    help: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each value with its label."""
    default: str = ""
    """A setting with a default cannot be left empty."""
    longest: int = 60
    multiline: bool = False
    no_station: str = ""
    """For a setting that names a control station: what an empty choice means."""
    given_with: str = ""
    """The setting that says what this one's digits mean, such as their unit. The API wants the two together."""
    flag: str = ""
    """Its option in `surveycalc datum`, if it has one."""
    flag_help: str = ""
    flag_is_required: bool = False
    from_flag: Callable[[str], Mapping[str, str]] | None = None
    """Reads an option that gives several settings at once."""


SettingGroups = Mapping[str, Sequence[Setting]]
"""Settings under their headings on a form."""


@dataclass(frozen=True)
class Sheet:
    slug: str
    """Its name in addresses, and of its stored PDF."""
    title: str
    template: str
    landscape: bool = False


NOTE_SHEET = Sheet("datum-note", "Datum note", "documents/note.html")


@dataclass(frozen=True)
class Recomputed:
    """A station of the factor's basis, with the scale factor and latitude that the second computation found."""

    station: Control
    scale: float
    latitude: float


@dataclass(frozen=True)
class SecondFactor:
    """The factor again, ground to grid, by arithmetic that shares nothing with `derive`."""

    value: float
    tolerance: float


class Candidate(TypedDict):
    """What the project would be with another station in one role."""

    name: str
    chosen: bool
    factor: str
    worst_ppm: float | None
    largest_shift_m: float


@dataclass(frozen=True, kw_only=True)
class Method:
    label: str
    summary: str = ""
    """One line for whoever is choosing a method: what it does, or when to use it."""
    derive: Callable[[Settings, Zone, Sequence[Control]], Derivation]
    """Raises `Incomplete` while the project lacks something."""
    checks: Callable[[Settings, Derivation, Sequence[Control]], list[Check]]
    """Its own, besides those that every project gets."""
    note: Callable[[Settings, Derivation, Sequence[Control]], list[str]]
    """The lines that go on the plans, the title first."""
    second_factor: Callable[[Settings, Derivation, Sequence[Recomputed]], SecondFactor] | None
    """None where the factor is given, and so cannot be computed again."""
    factor_settings: SettingGroups = field(default_factory=dict)
    """What makes the ground system. These are locked once it is checked."""
    other_settings: SettingGroups = field(default_factory=dict)
    """What only the checks and the sheets use."""
    sheets: Sequence[Sheet] = (NOTE_SHEET,)

    ground_name: str = "Ground"
    """What the agency calls its ground coordinates."""
    zones: tuple[str, ...] = ()
    """The State Plane zones it is for; none means any zone."""
    suggested: Mapping[str, str] = field(default_factory=dict)
    """What the form for a new project fills in."""
    radius_m: float | None = None
    """The agency's earth radius, in place of the Gaussian mean."""
    geoid: Geoid | None = None
    """The agency's geoid height, where nothing better is known."""
    places: int = 4
    """The decimals of printed coordinates."""
    loosest_ratio: int = 0
    """The agency's limit for the line check, which a project may tighten but not loosen."""
    direction: Direction | None = None
    """The direction of a typed factor, where the method leaves no choice."""
    unscaled: bool = False
    """Whether grid coordinates serve as ground coordinates."""
    candidates: Callable[[Settings, Zone, Sequence[Control]], dict[str, list[Candidate]]] | None = None
    has_archive: bool = False
    """Whether points are archived on State Plane in meters, with the method's first sheet."""
    works_in_meters: bool = False
    """Whether its worksheet takes State Plane coordinates in meters, whatever the project's unit."""
    on_command_line: bool = True

    def suits(self, zone: Zone) -> bool:
        if self.zones:
            return zone.state_plane in self.zones
        return not (self.unscaled and zone.state_plane)

    @property
    def settings(self) -> dict[str, Setting]:
        groups = [*self.factor_settings.values(), *self.other_settings.values()]
        return {setting.name: setting for group in groups for setting in group}

    @property
    def defaults(self) -> dict[str, str]:
        return {name: setting.default for name, setting in self.settings.items()}

    @property
    def locked_settings(self) -> list[str]:
        own = [setting.name for group in self.factor_settings.values() for setting in group]
        return [*SYSTEM_SETTINGS, *own]

    @property
    def factor_is_typed(self) -> bool:
        return "factor" in self.settings

    @property
    def has_tie(self) -> bool:
        return "tie_station" in self.settings

"""What requests are made of, and how they pass through the pages' forms."""

from typing import TYPE_CHECKING, Annotated, Literal

from django import forms
from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from surveycalc.errors import InputError
from surveycalc.geodesy.counties.table import MOST_COUNTIES
from surveycalc.ground.methods.registry import METHODS

STRICT = ConfigDict(extra="forbid", strict=True)


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("it has a NUL character")
    return text


# Measuring a string also refuses a lone surrogate, which no database stores.
Typed = Annotated[str, Field(max_length=60), AfterValidator(_storable)]
Text = Annotated[str, Field(max_length=5000), AfterValidator(_storable)]
Search = Annotated[str, Field(max_length=200), AfterValidator(_storable)]
FileText = Annotated[str, Field(max_length=20_000_000), AfterValidator(_storable)]
ZoneName = Annotated[
    str,
    Field(max_length=20_000, description="An NGS code, a name, EPSG:n, or WKT.", examples=["3200"]),
    AfterValidator(_storable),
]
Counties = Annotated[
    list[Typed],
    Field(
        max_length=MOST_COUNTIES,
        description='Where the project is. Without one, the checks of its place are "unchecked".',
        examples=[["Yadkin, NC"]],
    ),
]
Key = Annotated[int, Field(ge=1, le=2**53 - 1)]
Version = Annotated[int, Field(ge=0, le=2**31 - 1, description="The project's version as you last read it.")]
UnitName = Literal["m", "usft", "ift"]
if TYPE_CHECKING:
    MethodName = str
else:
    MethodName = Literal[tuple(METHODS)]
DirectionName = Literal["ground_to_grid", "grid_to_ground"]


class Input(BaseModel):
    """A misspelled key is refused, and so is a number where its digits are wanted."""

    model_config = STRICT


class Paging(BaseModel):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, le=1_000_000)

    @property
    def window(self) -> slice:
        return slice(self.offset, self.offset + self.limit)


def form_problems(form: forms.Form) -> list[tuple[str, str]]:
    """Each field's name and fault."""
    return [(name, str(fault)) for name, faults in form.errors.items() for fault in faults]


def require_valid(form: forms.Form, prefix: str = "") -> None:
    if problems := form_problems(form):
        raise InputError(
            *(fault if name == "__all__" else f"{prefix}{name}: {fault}" for name, fault in problems)
        )

"""The one error that bad input raises, and how its messages list things."""

from collections.abc import Callable, Sequence
from typing import TypeVar, TypeVarTuple

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


class InputError(ValueError):
    """Input that cannot be used. Each problem names the place, the cause and the cure."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def listed(names: Sequence[str], most: int = 5) -> str:
    """Names as in a sentence: "A, B and C", or "A, B and 7 more"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most:,} more"
    if len(names) > 1:
        return f"{', '.join(names[:-1])} and {names[-1]}"
    return "".join(names)


def quoted(text: str) -> str:
    """The user's text in a message, cut short and without control characters."""
    shown = "".join(c if c.isprintable() else "?" for c in text[:40])
    return f'"{shown}{"…" if len(text) > 40 else ""}"'


def at(place: str, parse: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
    """Parse a value, and name its place in any error."""
    try:
        return parse(*arguments)
    except InputError as error:
        raise InputError(*(f"{place}: {problem}" for problem in error.problems)) from None

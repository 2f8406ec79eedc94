"""Taking values out of a note's running text, with a record of the words that each one came from."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from surveycalc.errors import InputError, listed, quoted
from surveycalc.formats.note_remarks import without_remarks
from surveycalc.geodesy.numbers import plain_signs

T = TypeVar("T")
_LONGEST = 100_000
_QUOTES = str.maketrans(dict.fromkeys("“”„«»″", '"') | dict.fromkeys("‘’′`", "'"))
# A line may break inside a number, after a comma, or inside a name, after a hyphen.
_BREAK_IN_A_VALUE = re.compile(r"(?<=\d,)\s*\n\s*(?=\d{3}[.,])|(?<=\w-) *\r?\n\s*(?=\d)")


@dataclass(frozen=True)
class Found:
    label: str
    value: str
    words: str


def _plain_line(text: str) -> str:
    joined = _BREAK_IN_A_VALUE.sub("", plain_signs(text))
    return " ".join(joined.translate(_QUOTES).replace("''", '"').split())


class NoteText:
    """A note as one line with plain signs and quotation marks. Patterns match in either case."""

    def __init__(self, typed: str) -> None:
        if len(typed) > _LONGEST:
            raise InputError(f"A note is limited to {_LONGEST:,} characters.")
        self.line, remarks = without_remarks(_plain_line(typed))
        self.found: list[Found] = []
        self.missing: list[str] = []
        self.warnings = [f"Printed with the note: {remark}" for remark in remarks]

    def search(self, pattern: str) -> re.Match[str] | None:
        return re.search(pattern, self.line, re.IGNORECASE)

    def has(self, words: str) -> bool:
        return _plain_line(words).upper() in self.line.upper()

    def imply(self, label: str, value: str, reason: str) -> None:
        """Record a value that the note does not spell out."""
        self.found.append(Found(label, value, reason))

    def take(
        self,
        label: str,
        pattern: str,
        parse: Callable[[re.Match[str]], T],
        *,
        show: Callable[[T], str] = str,
        needed: bool = True,
        problems: list[str] | None = None,
    ) -> T | None:
        """One value. A note that gives two different ones gives neither.

        The reason for a None goes into `problems` if that is given, and otherwise into `missing`.
        """
        if problems is None:
            problems = self.missing
        matches = list(re.finditer(pattern, self.line, re.IGNORECASE))
        try:
            values = list(dict.fromkeys(map(parse, matches)))
        except InputError as error:
            problems.append(f"{label}: {error}")
            return None
        if len(values) == 1:
            self.found.append(Found(label, show(values[0]), matches[0][0].strip()))
            return values[0]
        if values:
            readings = listed([quoted(match[0]) for match in matches])
            problems.append(f"{label}: the text gives {readings}. Paste one note only.")
        elif needed:
            problems.append(f"{label}: not found, or its words or digits are broken.")
        return None

"""The failed checks and warnings that follow a note in its text and DXF files."""

import re
from collections.abc import Iterable
from textwrap import wrap

from surveycalc.working import CheckRecord

_BEGIN = "--- OPEN CHECKS, NOT PART OF THE NOTE ---"
_END = "--- END OF OPEN CHECKS ---"
_WORDS = {"fail": "FAILED CHECK", "warning": "WARNING"}
_WIDTH = 80
_STANDING = r"PRELIMINARY - NOT CHECKED|SUPERSEDED BY REVISION \d+\.?|(?:ISSUED WITH )?NO SECOND CHECK"
_REMARKS = re.compile(rf"{_BEGIN}(.*?)(?:{_END}|$)|({_STANDING})", re.IGNORECASE)


def remark_lines(checks: Iterable[CheckRecord]) -> list[str]:
    """Failures first. The lines are fenced, as a finding may quote a datum or a factor that is not the note's."""
    lines = []
    for check in sorted(
        (each for each in checks if each["status"] in _WORDS), key=lambda each: each["status"]
    ):
        text = f"{_WORDS[check['status']]}: {check['title']}. {check['finding']}"
        lines += wrap(text, _WIDTH, subsequent_indent="  ", break_on_hyphens=False)
    return ["", _BEGIN, *lines, _END] if lines else []


def without_remarks(line: str) -> tuple[str, list[str]]:
    """A note on one line without what was printed after it, and each of those remarks."""
    remarks = []
    for checks, standing in _REMARKS.findall(line):
        remarks += (
            [standing] if standing else re.split(rf" (?=(?:{'|'.join(_WORDS.values())}): )", checks.strip())
        )
    return " ".join(_REMARKS.sub(" ", line).split()), remarks

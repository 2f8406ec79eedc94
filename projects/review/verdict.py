"""A revision's checks as its checker meets them: in a sentence, then the worst first."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from projects.review.models import Comment, Revision
from surveycalc.tasks.project.stored import stored_checks
from surveycalc.working import CheckRecord

_OPEN = ("fail", "warning", "unchecked")


@dataclass(frozen=True)
class Verdict:
    checks: Sequence[CheckRecord]

    @classmethod
    def of(cls, revision: Revision) -> "Verdict":
        return cls(stored_checks(revision.data["results"]))

    def _having(self, status: str) -> list[CheckRecord]:
        return [check for check in self.checks if check["status"] == status]

    @property
    def open(self) -> list[CheckRecord]:
        """Those that did not pass."""
        return [check for status in _OPEN for check in self._having(status)]

    @property
    def passed(self) -> list[CheckRecord]:
        return self._having("pass")

    @property
    def tone(self) -> str:
        return self.open[0]["status"] if self.open else "pass"

    @property
    def words(self) -> str:
        if not self.open:
            return "Every check that was made passes."
        failed, warned, unchecked = (len(self._having(status)) for status in _OPEN)
        sentences = [{0: "No check fails.", 1: "1 check fails."}.get(failed, f"{failed} checks fail.")]
        if warned:
            sentences.append("1 warns." if warned == 1 else f"{warned} warn.")
        if unchecked:
            sentences.append(f"{unchecked} could not be made.")
        return " ".join(sentences)


def on_check(check: CheckRecord, text: str) -> str:
    """A comment on a check begins with its title, so that it reads alone wherever comments go."""
    return f"{check['title']}: {text}"


def comments_on(comments: Iterable[Comment], check: CheckRecord) -> list[tuple[Comment, str]]:
    """Each with its text after the title."""
    start = on_check(check, "")
    return [(each, each.text.removeprefix(start)) for each in comments if each.text.startswith(start)]

"""What a document is made from: a signed revision, or the draft as it stands."""

from dataclasses import dataclass
from textwrap import shorten
from typing import Any

from projects.models import Project, Status
from projects.review.models import Revision, State
from projects.review.snapshot import snapshot
from surveycalc.formats.note_remarks import remark_lines
from surveycalc.ground.record import system_from_record
from surveycalc.ground.system import GroundSystem

NO_SECOND_CHECK = "Issued with no second check"


@dataclass(frozen=True)
class Edition:
    data: dict[str, Any]
    revision: Revision | None = None

    @classmethod
    def of(cls, project: Project, revision: Revision | None = None) -> "Edition":
        """The given revision; else the one that the project still equals; else the draft."""
        if revision is None and project.status != Status.DRAFT:
            revision = project.revisions.first()
        return cls(revision.data, revision) if revision else cls(snapshot(project))

    @property
    def checked(self) -> dict[str, str] | None:
        """The checker's signature."""
        return self.revision.decision if self.revision and self.revision.state == State.CHECKED else None

    @property
    def issued(self) -> dict[str, str] | None:
        """The signature of a calculator who issued it without a second check."""
        return self.revision.decision if self.revision and self.revision.state == State.ISSUED else None

    @property
    def is_final(self) -> bool:
        return bool(self.revision and self.revision.is_final)

    @property
    def superseded_by(self) -> Revision | None:
        """A preliminary edition was never in force, so nothing supersedes it."""
        return self.revision.superseded_by if self.revision and self.is_final else None

    @property
    def qualifier(self) -> str:
        """What a file's name says of it; empty once it is checked."""
        if self.issued:
            return "no second check"
        return "" if self.checked else "preliminary"

    @property
    def editors_to_print(self) -> list[str]:
        """Everyone who edited a signed revision, unless that is only its calculator, whom the title block names."""
        names = [editor["name"] for editor in self.data.get("edited_by", ())]
        return names if self.revision and set(names) - {self.data["calculated"]["name"]} else []

    @property
    def system(self) -> GroundSystem:
        return system_from_record(self.data["results"]["system"])

    @property
    def label(self) -> str:
        """For file names and headers: "R-2120 rev 2", and its qualifier."""
        title = self.data["title"]
        state = f"rev {self.revision.number}" if self.revision else "draft"
        name = shorten(title["number"] or title["name"], 40, placeholder="") or title["name"][:40]
        return f"{name} {state} {self.qualifier}".rstrip()

    @property
    def has_long_titles(self) -> bool:
        """Whether the title block wraps, and needs a deeper foot on the sheet."""
        office = self.data["office"]
        title = self.data["title"]
        signers = [by for by in (self.data.get("calculated"), self.checked) if by]
        return (
            len(office["name"] + office["address"]) > 100
            or len(title["number"] + title["name"]) > 60
            or any(len(by["name"]) > 32 or len(by["licence"]) > 20 for by in signers)
        )

    @property
    def caution(self) -> str:
        """Why the edition should not be relied on; empty for the latest checked revision."""
        if not self.is_final:
            return "Preliminary - not checked"
        cautions = []
        if later := self.superseded_by:
            cautions.append(f"Superseded by revision {later.number}")
        if self.issued:
            cautions.append(NO_SECOND_CHECK)
        return ". ".join(cautions)

    @property
    def note(self) -> list[str]:
        paragraphs = list(self.data["results"]["note"])
        if self.caution:
            paragraphs.append(self.caution.upper())
        return [*paragraphs, *remark_lines(self.data["results"]["checks"])]

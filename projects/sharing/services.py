"""Publishing a revision, limiting its use, and recognizing our own sheets."""

import io
import re
import secrets
import time
from dataclasses import dataclass
from datetime import datetime

from django.conf import settings
from django.db import transaction
from django.db.models import Case, F, Q, When
from django.http import HttpRequest

from projects import log
from projects.accounts.models import User
from projects.documents.models import CheckedPdf
from projects.review.models import Revision, sha256
from projects.sharing.models import Link
from surveycalc.errors import InputError

REQUESTS_A_MINUTE = 60


@transaction.atomic
def publish(*, actor: User, revision: Revision) -> Link:
    actor.require_surveyor()
    if not revision.is_final:
        raise InputError("Only a checked revision, or an issued one, can be published.")
    link, is_new = Link.objects.get_or_create(
        revision=revision, withdrawn=False, defaults={"token": secrets.token_urlsafe(32)}
    )
    if is_new:
        log.record(actor, f"Published revision {revision.number} for outsiders", project=revision.project)
    return link


@transaction.atomic
def withdraw(*, actor: User, revision: Revision) -> None:
    actor.require_surveyor()
    if Link.objects.filter(revision=revision, withdrawn=False).update(withdrawn=True):
        log.record(actor, f"Withdrew the link to revision {revision.number}", project=revision.project)


def shared_address(request: HttpRequest, revision: Revision) -> str:
    """Empty while the revision is not published."""
    link = revision.links.filter(withdrawn=False).first()
    return request.build_absolute_uri(settings.PUBLIC_URL + link.get_absolute_url()) if link else ""


def count_request(link: Link) -> bool:
    """Count a request in the database, so that every server shares the count. False past the limit."""
    minute = int(time.time() // 60)
    under_limit = Link.objects.filter(~Q(minute=minute) | Q(requests__lt=REQUESTS_A_MINUTE), pk=link.pk)
    new_count = Case(When(minute=minute, then=F("requests") + 1), default=1)
    return bool(under_limit.update(requests=new_count, minute=minute))


@dataclass(frozen=True)
class Identified:
    revision: Revision | None
    is_stored_pdf: bool = False
    made_later_at: datetime | None = None


def by_fingerprint(text: str) -> Identified:
    digits = re.sub(r"[\s-]", "", text.lower())
    if not re.fullmatch(r"[0-9a-f]{16,64}", digits):
        raise InputError("A fingerprint is 16 digits and letters from A to F, as in the sheet's title block.")
    return Identified(
        Revision.objects.filter(sha256__startswith=digits).order_by("project__archived").first()
    )


def by_pdf(content: bytes) -> Identified:
    """A file that is not byte for byte a stored one is known only by the fingerprint that it claims."""
    from pypdf import PdfReader

    if stored := CheckedPdf.objects.filter(sha256=sha256(content)).defer("content").first():
        return Identified(stored.revision, is_stored_pdf=True, made_later_at=stored.made_later_at)
    try:
        text = PdfReader(io.BytesIO(content)).pages[0].extract_text()
    except Exception:  # a damaged PDF can raise anything
        raise InputError("That file cannot be read as a PDF.") from None
    claimed = re.search(r"(?:[0-9A-F]{4}-){3}[0-9A-F]{4}", text)
    return by_fingerprint(claimed[0]) if claimed else Identified(None)

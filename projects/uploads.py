"""Keeping an uploaded file between its preview and its use."""

from datetime import timedelta

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from projects.accounts.models import User
from projects.models import Upload
from surveycalc.formats.text import require_size

_KEPT_EACH = 5


def content_of(file: "UploadedFile[bytes]") -> bytes:
    require_size(file.size or 0)
    return bytes(file.read())


@transaction.atomic
def keep(owner: User, name: str, content: bytes) -> Upload:
    """Store a file, and delete those over a day old and all but the owner's latest few."""
    newest_first = Upload.objects.filter(owner=owner).order_by("-pk").values_list("pk", flat=True)
    surplus = list(newest_first[_KEPT_EACH - 1 :])
    day_ago = timezone.now() - timedelta(days=1)
    Upload.objects.filter(Q(at__lt=day_ago) | Q(pk__in=surplus)).delete()
    return Upload.objects.create(owner=owner, name=name, content=content)

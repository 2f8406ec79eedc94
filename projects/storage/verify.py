"""Checking every stored hash."""

from collections.abc import Iterator

from projects.distortion.models import TerrainModel
from projects.review.models import Revision, sha256
from projects.storage.models import Grid
from surveycalc.folders import grids_folder
from surveycalc.tasks.grids import SHA256


def revision_faults() -> Iterator[tuple[Revision, list[str]]]:
    """Each revision, with the names of its parts that do not match their hashes: its content, or a PDF."""
    revisions = (
        Revision.objects.select_related("project").defer("project__results").order_by("project_id", "number")
    )
    for revision in revisions.iterator(20):
        faults = []
        if sha256(revision.content.encode()) != revision.sha256:
            faults.append("content")
        for pdf in revision.pdfs.all():
            if sha256(_bytes(pdf.content)) != pdf.sha256:
                faults.append(f"{pdf.sheet}.pdf")
        yield revision, faults


def _bytes(content: bytes | memoryview | str) -> bytes:
    """SQLite will hold text where bytes belong."""
    return content.encode() if isinstance(content, str) else bytes(content)


def file_faults() -> Iterator[str]:
    """The names of terrain models and grids that fail."""
    for rows in (TerrainModel.objects.iterator(1), Grid.objects.iterator(1)):
        yield from (row.name for row in rows if sha256(_bytes(row.content)) != row.sha256)
    for name, published in SHA256.items():
        path = grids_folder() / name
        if path.is_file() and sha256(path.read_bytes()) != published:
            yield name

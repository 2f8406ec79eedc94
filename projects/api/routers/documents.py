"""The sheets and files of a project as it stands, or of one revision."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from django.http import Http404, HttpResponse
from ninja import Query, Router
from pydantic import BaseModel

from projects.api import results
from projects.api.errors import READ
from projects.api.values import Paging
from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.services import pdf_of
from projects.views.request import Request, download

router = Router(tags=["Documents"])
_CAUTION_HEADER = "Surveycalc-Caution"
_FILE_RESPONSE = {
    "responses": {
        200: {
            "description": "The file.",
            "content": {"*/*": {}},
            "headers": {
                _CAUTION_HEADER: {
                    "description": "Present if it is preliminary or superseded, or had no second check.",
                    "schema": {"type": "string"},
                }
            },
        }
    }
}


class Document(BaseModel):
    name: str
    media_type: str


class DocumentPage(BaseModel):
    count: int
    items: list[Document]
    standing: results.Standing


@dataclass(frozen=True)
class _Offered:
    media_type: str
    make: Callable[[], bytes | str]


def _edition(project_id: int, number: int | None) -> Edition:
    project = results.project_numbered(project_id)
    return Edition.of(project, None if number is None else results.revision_numbered(project, number))


def _offered(edition: Edition) -> dict[str, _Offered]:
    """The edition's sheets and other files, by file name."""
    offered = {}
    for sheet in sheets_for(edition.data):
        offered[f"{sheet.slug}.pdf"] = _Offered("application/pdf", partial(pdf_of, edition, sheet))
    for name, file in FILES.items():
        if edition.data["results"].get(file.needs):
            offered[name] = _Offered(file.media_type, partial(file.make, edition))
    return offered


def _page(project_id: int, number: int | None, paging: Paging) -> DocumentPage:
    edition = _edition(project_id, number)
    found = [Document(name=name, media_type=each.media_type) for name, each in _offered(edition).items()]
    return DocumentPage(
        count=len(found), items=found[paging.window], standing=results.standing(project_id, edition.revision)
    )


def _file(edition: Edition, name: str) -> HttpResponse:
    offered = _offered(edition).get(name)
    if offered is None:
        raise Http404("This project has no such document.")
    stem, _, suffix = name.rpartition(".")
    response = download(offered.make(), offered.media_type, f"{edition.label} {stem}", suffix)
    if edition.caution:
        response[_CAUTION_HEADER] = edition.caution
    return response


@router.get("/projects/{int:project_id}/documents", response={200: DocumentPage, **READ})
def list_documents(request: Request, project_id: int, paging: Query[Paging]) -> DocumentPage:
    return _page(project_id, None, paging)


@router.get(
    "/projects/{int:project_id}/documents/{name}", response={200: None, **READ}, openapi_extra=_FILE_RESPONSE
)
def download_document(request: Request, project_id: int, name: str) -> HttpResponse:
    return _file(_edition(project_id, None), name)


@router.get(
    "/projects/{int:project_id}/revisions/{int:number}/documents", response={200: DocumentPage, **READ}
)
def list_revision_documents(
    request: Request, project_id: int, number: int, paging: Query[Paging]
) -> DocumentPage:
    return _page(project_id, number, paging)


@router.get(
    "/projects/{int:project_id}/revisions/{int:number}/documents/{name}",
    response={200: None, **READ},
    openapi_extra=_FILE_RESPONSE,
)
def download_revision_document(request: Request, project_id: int, number: int, name: str) -> HttpResponse:
    """A checked revision's PDF has the same bytes for ever, so only the header says that it is superseded."""
    return _file(_edition(project_id, number), name)

"""An edition's whole set as one ZIP, with a list of its contents."""

import io
import zipfile

from projects.documents.document_set import DocumentSet
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.services import pdf_of
from projects.documents.superseded import stamped_copy
from projects.review.models import sha256
from projects.views.request import file_name
from surveycalc.errors import InputError
from surveycalc.formats.note_remarks import remark_lines
from surveycalc.formats.text import one_line
from surveycalc.tasks.project.stored import stored_checks

ZIP_NAME = "set.zip"


def file_stem(edition: Edition, slug: str) -> str:
    """A file's name says what it is, since it may be passed on alone."""
    later = edition.superseded_by
    return f"{edition.label} superseded by rev {later.number} {slug}" if later else f"{edition.label} {slug}"


def _heading(edition: Edition) -> list[str]:
    data = edition.data
    lines = [f"{data['title']['number']} {data['title']['name']}".strip(), data["office"]["name"]]
    if data["example"]:
        lines.append("EXAMPLE, NOT FOR USE")
    if edition.caution:
        lines.append(edition.caution.upper())
    if not (revision := edition.revision):
        return [*lines, "Draft. It has no fingerprint until it is signed."]
    lines += [
        f"Revision {revision.number}",
        f"Fingerprint: {revision.fingerprint}",
        f"Calculated by {data['calculated']['name']}, {data['calculated']['date']}",
    ]
    if edition.checked:
        lines.append(f"Checked by {edition.checked['name']}, {edition.checked['date']}")
    if revision.is_imported:
        lines.append("The signatures were imported from another office.")
    return lines


def zipped(documents: DocumentSet) -> bytes:
    """The PDFs are the stored bytes, or stamped copies once the revision is superseded."""
    edition = documents.edition
    later = edition.superseded_by
    pdfs = {
        each.sheet.slug: stamped_copy(edition, each.sheet, later) if later else pdf_of(edition, each.sheet)
        for each in documents.sheets
    }
    lines = [*_heading(edition), *remark_lines(stored_checks(edition.data["results"]))]
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w", zipfile.ZIP_DEFLATED) as archive:

        def add(slug: str, suffix: str, content: bytes, *about: str) -> None:
            name = file_name(file_stem(edition, slug), suffix)
            archive.writestr(name, content)
            lines.extend(["", name, *filter(None, about), f"SHA-256 {sha256(content)}"])

        # Listed anew, as a PDF that was missing has just been stored.
        for listed in DocumentSet(edition).sheets:
            sheet = listed.sheet
            use = "for the plans" if sheet.for_plans else "for the office"
            add(sheet.slug, "pdf", pdfs[sheet.slug], f"{sheet.title}, {use}", listed.made_later)
        for file in documents.files:
            about = f"{file.title}: {file.format}"
            try:
                content = FILES[file.name].make(edition)
            except InputError as error:
                lines += ["", f"Left out: {about}", str(error)]
            else:
                add(file.slug, file.suffix, content.encode() if isinstance(content, str) else content, about)
        archive.writestr("CONTENTS.txt", "\r\n".join([*map(one_line, lines), ""]))
    return package.getvalue()

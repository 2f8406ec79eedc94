"""WSDOT's archive package: a project's points back on State Plane, with the worksheet that got them there."""

import io
import zipfile

from projects.documents.catalog import sheets_for
from projects.documents.edition import Edition
from projects.documents.files import FILES
from projects.documents.services import pdf_of
from surveycalc.errors import InputError
from surveycalc.formats.text import one_line
from surveycalc.formats.write.listing import Listing
from surveycalc.formats.write.writers import WRITERS


def archive_package(edition: Edition, listing: Listing) -> bytes:
    frame = listing.frame
    if not frame or (frame.kind, frame.unit, frame.zone.code) != ("grid", "m", edition.system.zone.code):
        raise InputError("An archive is in State Plane meters, in the project's zone. Convert to that.")
    worksheet = sheets_for(edition.data)[0]
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w", zipfile.ZIP_DEFLATED) as archive:
        for writer in (WRITERS["csv"], WRITERS["landxml"]):
            with archive.open(
                f"points-state-plane-{frame.zone.state_plane}-m.{writer.suffix}", "w"
            ) as member:
                writer.write(listing, member)
        archive.writestr(f"{worksheet.slug}.pdf", pdf_of(edition, worksheet))
        archive.writestr("system.json", FILES["system.json"].make(edition))
        lines = [
            f"{edition.data['title']['name']} ({edition.label})",
            f"Fingerprint: {edition.revision.fingerprint if edition.revision else 'none'}",
            f"{len(listing):,} points. {frame.description} Elevations are in meters.",
            *listing.warnings,
            "",
            "They were converted from this project datum:",
            *edition.note,
        ]
        archive.writestr("README.txt", "\r\n".join([*map(one_line, lines), ""]))
    return package.getvalue()

"""A ZIP file that ends with the SHA-256 of all its other bytes, so that any damage shows before anything is read."""

import hashlib
import json
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

from surveycalc.errors import InputError
from surveycalc.version import __version__

FORMAT = 1
_DIGEST_LENGTH = 64


def _digest(file: IO[bytes]) -> bytes:
    """The SHA-256 of all but the stored digest at the end. Leaves the file positioned at that digest."""
    digest = hashlib.sha256()
    remaining = file.seek(0, os.SEEK_END) - _DIGEST_LENGTH
    file.seek(0)
    while remaining > 0:
        block = file.read(min(remaining, 1 << 20))
        if not block:
            break
        digest.update(block)
        remaining -= len(block)
    return digest.hexdigest().encode()


@contextmanager
def writing(file: IO[bytes], kind: str, manifest: Mapping[str, Any]) -> Iterator[zipfile.ZipFile]:
    """The `manifest` is written last, so the caller may add to it."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        # A ZIP file ends with its comment, so this reserves the digest's place.
        archive.comment = b"0" * _DIGEST_LENGTH
        yield archive
        whole = {"kind": kind, "format": FORMAT, "surveycalc": __version__, **manifest}
        archive.writestr("manifest.json", json.dumps(whole))
    file.write(_digest(file))


@contextmanager
def reading(
    file: IO[bytes], kind: str, most_bytes: int | None = None
) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    """Yields the archive and its manifest. An error from malformed data, in the caller's block too, reports damage."""
    if _digest(file) != file.read():
        raise InputError(f"The file is damaged, or is not a surveycalc {kind}.")
    try:
        with zipfile.ZipFile(file) as archive:
            if most_bytes and sum(member.file_size for member in archive.infolist()) > most_bytes:
                raise InputError(f"Unpacked, the file is larger than the limit of {most_bytes // 10**6} MB.")
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["kind"] != kind:
                raise InputError(f"This is not a {kind}, but another kind of surveycalc file.")
            if manifest["format"] != FORMAT:
                raise InputError(
                    f"The {kind} is from a newer surveycalc. Install that version or a later one."
                )
            yield archive, manifest
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        RecursionError,
    ):
        raise InputError(f"The {kind} is damaged: it does not hold what it should.") from None

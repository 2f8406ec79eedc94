"""The office's logo, re-encoded so that only pixels are kept."""

import io
import warnings
from typing import IO

from PIL import Image

from surveycalc.errors import InputError


def logo_png(upload: IO[bytes]) -> bytes:
    encoded = io.BytesIO()
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            image = Image.open(upload, formats=["PNG", "JPEG", "GIF", "BMP"]).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise InputError(
            "The logo must be a PNG, JPEG, GIF or BMP picture of under 80 million pixels."
        ) from None
    image.thumbnail((480, 200))
    image.info.clear()
    image.save(encoded, "PNG", optimize=True)
    return encoded.getvalue()

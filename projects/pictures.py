"""Uploaded pictures, re-encoded so that only pixels are kept."""

import io
import warnings
from typing import IO

from PIL import Image, ImageOps

from surveycalc.errors import InputError


def _opened(upload: IO[bytes], what: str, size: tuple[int, int]) -> Image.Image:
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            image = Image.open(upload, formats=["PNG", "JPEG", "GIF", "BMP", "WEBP"])
            image.draft(None, (max(size), max(size)))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise InputError(
            f"The {what} must be a PNG, JPEG, WebP, GIF or BMP picture of under 80 million pixels."
        ) from None
    upright.thumbnail(size)
    upright.info.clear()
    return upright


def logo_png(upload: IO[bytes]) -> bytes:
    encoded = io.BytesIO()
    _opened(upload, "logo", (480, 200)).save(encoded, "PNG", optimize=True)
    return encoded.getvalue()


def photograph_jpeg(upload: IO[bytes], longest: int = 1600) -> bytes:
    image = _opened(upload, "photograph", (longest, longest))
    encoded = io.BytesIO()
    on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    on_white.convert("RGB").save(encoded, "JPEG", quality=82)
    return encoded.getvalue()

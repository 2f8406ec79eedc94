"""Bytes to text, and the limits on what is read."""

import codecs
import re

from surveycalc.errors import InputError

MOST_BYTES = 200_000_000
MOST_POINTS = 2_000_000

_UTF8_LETTER = re.compile(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_BIDI_MARKS = re.compile("[\u202a-\u202e\u2066-\u2069]")
_CODES = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def require_size(size: int, what: str = "The file") -> None:
    if size > MOST_BYTES:
        raise InputError(f"{what} is larger than the limit of {MOST_BYTES // 10**6} MB. Divide it.")


def require_count(points: int) -> None:
    if points > MOST_POINTS:
        raise InputError(f"The file has more than the limit of {MOST_POINTS:,} points. Divide it.")


def strip_bidi_marks(text: str) -> str:
    """Without the marks that override the direction of writing, which would reverse the digits after a name."""
    return _BIDI_MARKS.sub("", text)


def legible(text: str) -> str:
    """Without bidi marks, and with a space for each control code but tab and line feed."""
    return _CODES.sub(" ", strip_bidi_marks(text))


def one_line(text: str) -> str:
    return text if text.isprintable() else re.sub(r" *[\t\n]+", " ", legible(text))


def decode(data: bytes) -> str:
    """Text with plain line ends. No detector is used, as they misread ° in short files."""
    require_size(len(data))
    head = data[:400]
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and head.count(0) > len(head) / 4:
        encodings = ["utf-16-be" if head[0::2].count(0) > head[1::2].count(0) else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (mixed := _UTF8_LETTER.search(data)):
            row = data.count(b"\n", 0, mixed.start()) + 1
            raise InputError(
                f"Row {row} is in UTF-8, but other text in the file is not. Save it in one encoding."
            )
        text = text.rstrip("\0\x1a").lstrip("\ufeff")  # DOS programs end a file with Ctrl-Z
        if "\0" in text:
            row = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(
                f"Row {row} has a NUL character, so the file is damaged or is not text. Save it again as CSV."
            )
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    raise InputError("The file is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV.")

"""The words of a DXF drawing of a note."""

import re

NOTE_LAYER = "DATUM-NOTE"


def text_of_drawing(content: str) -> str:
    """Its lines of single-line text, in the order of the file. Empty for anything but a DXF drawing.

    Where the note has its own layer, only that is read: a sheet's tables hold figures that are not the note's.
    """
    if not re.match(r"\s*0\s+SECTION\s", content):
        return ""
    lines = content.lstrip().replace("\r\n", "\n").split("\n")
    entity = layer = ""
    found = []
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        if code.strip() == "0":
            entity = value.strip()
            layer = ""
        elif code.strip() == "8":
            layer = value.strip()
        elif code.strip() == "1" and entity == "TEXT":
            found.append((layer, value.replace("^ ", "^").replace("%%%", "%")))
    note = [text for layer, text in found if layer == NOTE_LAYER]
    return "\n".join(note or [text for _, text in found])

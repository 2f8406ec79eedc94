"""The words of a DXF drawing of a note."""

import re


def text_of_drawing(content: str) -> str:
    """Its lines of single-line text, in the order of the file. Empty for anything but a DXF drawing."""
    if not re.match(r"\s*0\s+SECTION\s", content):
        return ""
    lines = content.lstrip().replace("\r\n", "\n").split("\n")
    entity = ""
    found = []
    for code, value in zip(lines[::2], lines[1::2], strict=False):
        if code.strip() == "0":
            entity = value.strip()
        elif code.strip() == "1" and entity == "TEXT":
            found.append(value.replace("^ ", "^").replace("%%%", "%"))
    return "\n".join(found)

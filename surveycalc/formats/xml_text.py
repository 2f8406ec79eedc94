"""XML read piece by piece, without entities or namespaces; and text made safe to write into it."""

import html
import io
import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from surveycalc.errors import InputError

_DEEPEST = 100
_MOST_ELEMENTS = 6_000_000
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def has_root(head: str, name: str) -> bool:
    return head.lstrip().startswith("<") and bool(re.search(rf"<(\w+:)?{name}[\s>]", head))


def elements(text: str, wanted: Collection[str]) -> Iterator[Element]:
    """Each whole element of a wanted name. All else is dropped as it is read, so a large surface costs no memory."""
    path = list[Element]()
    inside = 0
    if text.count("<") - text.count("</") > _MOST_ELEMENTS:
        raise InputError(f"The XML has more than the limit of {_MOST_ELEMENTS:,} elements.")
    try:
        for event, element in iterparse(io.StringIO(text.lstrip()), ("start", "end")):
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                path.append(element)
                inside += element.tag in wanted
                if len(path) > _DEEPEST:
                    raise InputError(f"The XML is nested deeper than the limit of {_DEEPEST} levels.")
                continue
            path.pop()
            if element.tag in wanted:
                inside -= 1
                yield element
            if path and not inside:
                del path[-1][:]
    except DefusedXmlException:
        raise InputError(
            "The XML declares entities, which survey files do not, and which are not read."
        ) from None
    except ParseError as error:
        raise InputError(f"The XML is damaged or cut short: {error}.") from None


def legal(text: str) -> str:
    """Text without the control characters that XML cannot hold."""
    return _FORBIDDEN.sub(" ", text)


def escaped(text: str) -> str:
    """Text for an element, or for an attribute in double quotes."""
    return html.escape(legal(text)).replace("\n", "&#10;").replace("\t", "&#9;")

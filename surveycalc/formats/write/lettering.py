"""How wide a line of text is, in Arial or in Liberation Sans, which has the same widths."""

from unicodedata import normalize

_REGULAR = {
    191: "'′", 222: "ijl", 278: " !,./:;I[\\]ft·|", 334: "()-`r{}", 355: '"″', 400: "*°", 500: "^Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu–†±", 584: "+<=>~−×", 611: "FTZ", 668: "&ABEKPSVXYΔ", 722: "CDHNRUw",
    778: "GOQ", 833: "Mm", 889: "%", 944: "W",
}  # fmt: skip
_BOLD = {
    240: "'′", 278: " ,./I\\ijl·|", 333: "!()-:;[]`ft", 400: "*r{}°", 500: '"″z',
    556: "#$0123456789J_aceksvxy–†±", 584: "+<=>^~−×", 611: "?FLTZbdghnopqu", 667: "EPSVXY",
    722: "&ABCDHKNRUΔ", 778: "GOQw", 889: "%m", 833: "M", 944: "W",
}  # fmt: skip
_THOUSANDTHS = {
    bold: {letter: width for width, letters in widths.items() for letter in letters}
    for bold, widths in ((False, _REGULAR), (True, _BOLD))
}
"""Of the font's size."""
_WIDEST = 1020
FIXED_WIDTH = 0.6
"""Of every character of Courier New or Liberation Mono, as a part of the font's size."""


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    """An accented letter is as wide as its base. Any other unlisted character is taken to be the widest."""
    widths = _THOUSANDTHS[bold]
    total = sum(widths.get(c) or widths.get(normalize("NFD", c)[0], _WIDEST) for c in text)
    return total * size / 1000

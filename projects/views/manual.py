"""Help: the pages of docs/, as HTML."""

import re
from dataclasses import dataclass
from functools import cache

from django.conf import settings
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.safestring import SafeString
from markdown_it import MarkdownIt
from markdown_it.token import Token

from projects.views.request import Request

CONTENTS = {
    "Project datum": (
        "getting-started",
        "project-datum",
        "checks",
        "sign-off",
        "sheets",
        "control-sheet",
        "converting",
        "retracement",
    ),
    "Field and design": ("traverses", "low-distortion", "calibration", "register", "maps"),
    "Reference": ("methods", "formats", "commands", "api", "library"),
    "Office": ("office", "access", "performance", "architecture"),
}


@dataclass(frozen=True)
class ManualPage:
    name: str
    title: str
    html: SafeString


def _address(link: str) -> str:
    """A link between the files of docs/ as one between the pages."""
    if page := re.fullmatch(r"([\w-]+)\.md(#.*)?", link):
        return reverse("help-page", args=[page[1]]) + (page[2] or "")
    if image := re.fullmatch(r"images/([\w-]+)\.png", link):
        return reverse("help-image", args=[image[1]])
    return link


def _anchor(heading: str) -> str:
    """As GitHub makes them, so that one link serves in both places."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _prepare(tokens: list[Token]) -> None:
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            token.attrSet("id", _anchor(tokens[index + 1].content))
        token.attrs.pop("style", None)  # a column's alignment, which the content policy would refuse
        for child in token.children or ():
            for name in child.attrs.keys() & {"href", "src"}:
                child.attrSet(name, _address(str(child.attrs[name])))


@cache
def manual_page(name: str) -> ManualPage:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.add_render_rule("table_open", lambda *_: '<div class="scroll" tabindex="0"><table>')
    markdown.add_render_rule("table_close", lambda *_: "</table></div>")
    tokens = markdown.parse((settings.ASSETS / "docs" / f"{name}.md").read_text("utf-8"))
    _prepare(tokens)
    return ManualPage(
        name, tokens[1].content, SafeString(markdown.renderer.render(tokens, markdown.options, {}))
    )


def page(request: Request, name: str = "getting-started") -> HttpResponse:
    if not any(name in names for names in CONTENTS.values()):
        raise Http404("The manual has no such page.")
    contents = {heading: [manual_page(each) for each in names] for heading, names in CONTENTS.items()}
    return render(request, "help.html", {"contents": contents, "shown": manual_page(name)})


def image(request: Request, name: str) -> FileResponse:
    path = settings.ASSETS / "docs" / "images" / f"{name}.png"
    if not path.is_file():
        raise Http404("The manual has no such picture.")
    return FileResponse(path.open("rb"), content_type="image/png")

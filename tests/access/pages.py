"""Reading a page as a browser would, and sending its forms back."""

import re
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile


class Page(HTMLParser):
    """Its elements, its text, and what its forms would send if they were left as they are."""

    def __init__(self, response):
        super().__init__()
        self.elements, self.fields, self.words, self.open = [], {}, [], None
        if response.get("Content-Type", "").startswith("text/html"):
            self.feed(response.content.decode())

    def handle_starttag(self, tag, pairs):
        given = dict(pairs)
        self.elements.append((tag, given))
        if tag == "option" and self.open:
            values = self.fields[self.open[1]]
            if values[-1] is None or "selected" in given:
                values[-1] = given.get("value") or ""
        name, kind = given.get("name"), given.get("type")
        if name in (None, "csrfmiddlewaretoken") or "disabled" in given or kind == "file":
            return
        if tag in ("select", "textarea"):
            self.open = tag, name
            self.fields.setdefault(name, []).append(None if tag == "select" else "")
        elif tag == "input" and (kind not in ("checkbox", "radio") or "checked" in given):
            self.fields.setdefault(name, []).append(given.get("value", "on" if kind == "checkbox" else ""))

    def handle_endtag(self, tag):
        if self.open and tag == self.open[0]:
            values, self.open = self.fields[self.open[1]], None
            values[-1] = (values[-1] or "").removeprefix("\n")

    def handle_data(self, data):
        self.words.append(data)
        if self.open and self.open[0] == "textarea":
            self.fields[self.open[1]][-1] += data

    @property
    def text(self):
        return "".join(self.words)


def complaints(response):
    boxes = re.findall(
        r'class="(?:alert|invalid-feedback).*?</(?:ul|span|p)>', response.content.decode(), re.DOTALL
    )
    return [" ".join(box.split()) for box in boxes]


def sendable(values):
    """A pair of a name and bytes is a file."""
    return {name: SimpleUploadedFile(*v) if isinstance(v, tuple) else v for name, v in values.items()}


def send(client, url, /, opened=None, **values):
    """Fill in the page at `url`, or the response `opened`, and send it."""
    return client.post(url, sendable(Page(opened or client.get(url)).fields | values))


def save(client, url, /, opened=None, **values):
    """As `send`, where the form must be accepted. Returns the address that follows."""
    response = send(client, url, opened, **values)
    assert response.status_code == 302, (url, complaints(response))
    return response.url

"""HTML to PDF in helper processes. Rendering in the server's own would hold up every page meanwhile.

Run as a module, this is such a process. It ends when its input closes, as it does when the server dies.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from queue import Empty, LifoQueue
from typing import Any

_AT_ONCE = threading.Semaphore(2)
_IDLE: "LifoQueue[subprocess.Popen[bytes]]" = LifoQueue()
_LARGE_CHARACTERS = 500_000
"""A process that has rendered this much keeps the memory, so it is not used again."""
_SPARSE = 0.55
_MOST_PAGES_TO_REFIT = 12
"""A longer document takes too long to lay out twice."""
_HEAD_PIXELS = 0.6 * 96
_MARGINS_PIXELS = 2.1 * 96


class PdfProcessStopped(Exception):
    """The process died before it had made the PDF."""


def _idle_or_new_process() -> "subprocess.Popen[bytes]":
    with suppress(Empty):
        while True:
            process = _IDLE.get_nowait()
            if process.poll() is None:
                return process
            _stop(process)  # it died while idle
    return subprocess.Popen([sys.executable, "-P", __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError):
        process.communicate()


def pdf_in_subprocess(html: str, stylesheets: Sequence[str]) -> bytes:
    with _AT_ONCE:
        process = _idle_or_new_process()
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            pickle.dump((html, list(stylesheets)), process.stdin)
            process.stdin.flush()
            pdf: bytes = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            _stop(process)
            raise PdfProcessStopped from None
        if len(html) < _LARGE_CHARACTERS:
            _IDLE.put(process)
        else:
            _stop(process)
        return pdf


def _last_page_filled(document: Any) -> float:
    """About how much of it, from 0 to 1. A document that does not mark its end counts as full."""
    page = document.pages[-1]
    if "end-of-sheets" not in page.anchors:
        return 1
    return float((page.anchors["end-of-sheets"][1] - _HEAD_PIXELS) / (page.height - _MARGINS_PIXELS))


def _could_lose_a_page(document: Any) -> bool:
    """Whether its last page is about half empty or worse, and the closer setting may take that up."""
    count = len(document.pages)
    return 1 < count <= _MOST_PAGES_TO_REFIT and _last_page_filled(document) < _SPARSE


def _serve() -> None:
    answers = sys.stdout.buffer
    sys.stdout = sys.stderr
    if hasattr(os, "nice"):
        os.nice(5)
    from weasyprint import CSS, HTML, URLFetcher
    from weasyprint.text.fonts import FontConfiguration

    # Loading the fonts and the style sheets anew would be a sixth of a short document's time.
    fonts = FontConfiguration()
    stylesheet = cache(lambda name: CSS(filename=name))

    def laid_out(html: str, stylesheets: Sequence[str]) -> Any:
        source = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"]))
        return source.render(stylesheets=[stylesheet(name) for name in stylesheets], font_config=fonts)

    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            html, stylesheets = pickle.load(sys.stdin.buffer)
            document = laid_out(html, stylesheets)
            if _could_lose_a_page(document):
                closer = laid_out(html.replace('data-fit="usual"', 'data-fit="close"', 1), stylesheets)
                is_shorter = len(closer.pages) < len(document.pages)
                if is_shorter and _last_page_filled(closer) > _last_page_filled(document):
                    document = closer
            pickle.dump(document.write_pdf(), answers)
            answers.flush()


if __name__ == "__main__":
    import gc

    gc.set_threshold(50_000, 20, 100)
    _serve()

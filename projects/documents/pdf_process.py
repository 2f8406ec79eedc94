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

_AT_ONCE = threading.Semaphore(2)
_IDLE: "LifoQueue[subprocess.Popen[bytes]]" = LifoQueue()
_LARGE_CHARACTERS = 500_000
"""A process that has rendered this much keeps the memory, so it is not used again."""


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
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        while True:
            html, stylesheets = pickle.load(sys.stdin.buffer)
            document = HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"]))
            pdf = document.write_pdf(
                stylesheets=[stylesheet(name) for name in stylesheets], font_config=fonts
            )
            pickle.dump(pdf, answers)
            answers.flush()


if __name__ == "__main__":
    import gc

    gc.set_threshold(50_000, 20, 100)
    _serve()

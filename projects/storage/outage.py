"""The page for a request that failed. It uses no database."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from projects.documents.pdf_process import PdfProcessStopped


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), PdfProcessStopped):
        return HttpResponse(render_to_string("500.html", {"was_pdf": True}), status=500)
    if not isinstance(sys.exception(), OperationalError | InterfaceError):
        return HttpResponse(render_to_string("500.html"), status=500)
    if request.path.startswith("/api/"):
        response: HttpResponse = JsonResponse(
            {"problems": ["The database cannot be reached. Try again shortly."]}, status=503
        )
    else:
        response = HttpResponse(
            render_to_string("503.html", {"was_save": request.method == "POST"}), status=503
        )
    response["Retry-After"] = "10"
    return response

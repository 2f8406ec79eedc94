"""Every refusal is JSON of one shape."""

import logging

from django.core.exceptions import PermissionDenied, RequestDataTooBig, TooManyFieldsSent
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import BaseModel, Field

from projects.log import Stale
from projects.review.models import DamagedRecord
from surveycalc.errors import InputError

REFUSED = (
    AuthenticationError,
    PermissionDenied,
    Http404,
    HttpError,
    RequestDataTooBig,
    TooManyFieldsSent,
    ValidationError,
    InputError,
    DamagedRecord,
)
_MOST_PROBLEMS = 200


class Refusal(BaseModel):
    problems: list[str] = Field(description="For people to read. Their wording may change.")


READ = {401: Refusal, 404: Refusal, 422: Refusal}
CALCULATE = {**READ, 400: Refusal, 413: Refusal}
WRITE = {**CALCULATE, 403: Refusal}
CHANGE = {**WRITE, 409: Refusal}


def refusal(status: int, *problems: str) -> HttpResponse:
    shown = list(problems[:_MOST_PROBLEMS])
    if len(problems) > _MOST_PROBLEMS:
        shown.append(f"{len(problems) - _MOST_PROBLEMS:,} more problems are not listed.")
    return JsonResponse({"problems": shown}, status=status)


def _place(location: tuple[str | int, ...]) -> str:
    """A path such as points[3].northing. A body's location starts with "body" and the view's argument."""
    parts = location[2:] if location[0] == "body" else location[-1:]
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part[:60]}" for part in parts)
    return path.removeprefix(".") or "The body"


def refuse(request: HttpRequest, error: object) -> HttpResponse:
    match error:
        case AuthenticationError():
            response = refusal(401, "Send a token, made at /tokens/, as Authorization: Bearer TOKEN.")
            response["WWW-Authenticate"] = "Bearer"
            return response
        case PermissionDenied():
            return refusal(403, str(error))
        case Http404():
            return refusal(404, str(error))
        case HttpError(status_code=400):
            return refusal(400, f"The body cannot be read as JSON: {error.__cause__}")
        case HttpError():
            return refusal(error.status_code, str(error))
        case RequestDataTooBig() | TooManyFieldsSent():
            return refusal(413, "A request is limited to 20 MB and 1,000 parameters.")
        case ValidationError():
            return refusal(422, *(f"{_place(each['loc'])}: {each['msg']}." for each in error.errors))
        case Stale():
            # The error's own message is written for a page.
            now = f"The project is now at version {error.version}, so nothing was done. Read it again first."
            return refusal(409, now, *error.changes)
        case InputError():
            return refusal(422, *error.problems)
    logging.getLogger(__name__).error("%s", error)
    return refusal(500, str(error))

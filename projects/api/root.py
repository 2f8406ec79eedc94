"""The API: its token check, its JSON parser and its routers."""

import json
from typing import Any

from django.http import HttpRequest
from ninja import NinjaAPI, Swagger
from ninja.parser import Parser
from ninja.security import HttpBearer

from projects.accounts.models import User
from projects.api import errors
from projects.api.routers import calculations, documents, projects, register, revisions, stations, zones
from projects.api.services import owner_of
from surveycalc.errors import quoted

_DESCRIPTION = """State Plane grid and project ground coordinates.

Make a token at [/tokens/](/tokens/) and send it as `Authorization: Bearer TOKEN`. Survey values are strings, so that
their digits survive. Units are `m`, `usft` (US survey foot) and `ift` (international foot). Read the `warnings`.
Signing, checking and unlocking are done in the browser."""


class PersonalToken(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if owner := owner_of(token):
            request.user = owner
        return owner


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a key that is given twice. JSON parsers would silently keep the last, such as the second of two units."""
    values = {}
    for key, value in pairs:
        if key in values:
            raise ValueError(f"{quoted(key)} is given twice.")
        values[key] = value
    return values


class _Parser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, object_pairs_hook=_without_repeats)


class _API(NinjaAPI):
    def get_openapi_operation_id(self, operation: Any) -> str:
        """Generated clients name their methods by it, so it leaves out the module."""
        return str(operation.view_func.__name__)


api = _API(
    title="surveycalc",
    version="1",
    description=_DESCRIPTION,
    urls_namespace="api",
    auth=PersonalToken(),
    parser=_Parser(),
    docs=Swagger(settings={"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
for _kind in errors.REFUSED:
    api.add_exception_handler(_kind, errors.refuse)
for _module in (zones, calculations, projects, stations, revisions, documents, register):
    api.add_router("", _module.router)

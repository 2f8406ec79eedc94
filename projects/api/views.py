"""The page of a person's own tokens."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from projects.api import services
from projects.api.models import Token
from projects.forms.base import Form
from projects.views.request import Request, posted


@never_cache
def tokens(request: Request) -> HttpResponse:
    """A new token is shown in the answer to the post, as a redirect would have to store it."""
    form = Form(posted(request))
    secret = ""
    form.add_fields(Token, ["name"])
    if form.is_valid():
        with form.reporting():
            secret = services.make_token(actor=request.user, **form.model_values)
    context = {"form": form, "secret": secret, "tokens": request.user.tokens.all()}
    return render(request, "api/tokens.html", context)


@require_POST
def revoke(request: Request, token_id: int) -> HttpResponse:
    token = get_object_or_404(request.user.tokens, pk=token_id)
    services.revoke_token(actor=request.user, token_id=token.pk)
    messages.success(request, f"Revoked {token.name}.")
    return redirect("tokens")

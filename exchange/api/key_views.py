"""The pages on which a user creates and revokes API keys."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from common.engine import limits
from common.forms.layout import Sectioned
from common.web.tokens import new_token
from exchange.models.api import ApiKey
from projects.access import Request, needs
from projects.deleting.views import ask_to_revoke
from projects.models.scope import Action
from projects.sites.editing import posted


class KeyForm(Sectioned, forms.ModelForm):
    """The form that creates an API key."""

    class Meta:
        model = ApiKey
        fields = ["name", "may_write"]

    def clean(self) -> None:
        if ApiKey.objects.permitted(self.instance.user).count() >= limits.API_KEYS:
            text = _("You may have at most %(most)s keys. Revoke a key before you create another.")
            raise forms.ValidationError(text % {"most": limits.API_KEYS})


@login_required
@never_cache
def keys(request: Request) -> HttpResponse:
    form, token = KeyForm(posted(request), instance=ApiKey(user=request.user)), None
    if form.is_valid():
        token, form.instance.token_hash = new_token()
        form.save()
        form = KeyForm()
    context = {"forms": [form], "token": token, "keys": ApiKey.objects.permitted(request.user)}
    return render(request, "exchange/api/keys.html", context)


@needs(Action.MANAGE, ApiKey)
def key_revoke(request: Request, key: ApiKey) -> HttpResponse:
    if request.method != "POST":
        title = _("Revoke the key “%(name)s”?") % {"name": key.name}
        return ask_to_revoke(request, key, title, reverse("api-keys"))
    ApiKey.objects.filter(pk=key.pk).update(revoked_at=timezone.now())
    messages.success(request, _("The key “%(name)s” no longer works.") % {"name": key.name})
    return redirect("api-keys")

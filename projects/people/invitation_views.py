"""The page on which an invitation is accepted."""

from django.contrib.auth import login
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from projects.models import User
from projects.models.scope import ProjectRole
from projects.people import invitations
from projects.people.accounts import newcomer
from projects.people.setup_forms import NewAccountForm
from projects.sites.editing import posted


@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    """Show and accept an invitation. Somebody who has an account must sign in to it first."""
    found = invitations.open_invitation(token)
    if found is None:
        return render(request, "projects/invitation.html", status=404)
    invited = User.objects.filter(email=found.email).first()
    if invited and not request.user.is_authenticated:
        return redirect_to_login(request.path)
    if request.user.is_authenticated and request.user != invited:
        context = {"invitation": found, "somebody_else": True}
        return render(request, "projects/invitation.html", context, status=403)

    sent = posted(request)
    form = None if invited else NewAccountForm(sent, instance=newcomer(email=found.email))
    if sent is not None and (form is None or form.is_valid()):
        user = form.save(commit=False) if form else invited
        if user and invitations.accept(found, user) and form:
            login(request, user)
        return redirect("logbooks" if found.role == ProjectRole.FIELD else found.project or "home")
    return render(request, "projects/invitation.html", {"invitation": found, "form": form})

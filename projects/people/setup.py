"""The one-time link through which an installation gets its first administrator."""

from django.db import transaction

from common.web.tokens import digest, new_token
from projects.models import Installation, User
from projects.people.roles import found_organisation


def needs_setup() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def new_setup_token() -> str:
    """Create a set-up token, which replaces the last. Only its hash is stored."""
    token, token_hash = new_token()
    Installation.objects.filter(pk=Installation.get().pk).update(setup_token_hash=token_hash)
    return token


def is_setup_token(token: str) -> bool:
    return needs_setup() and Installation.objects.filter(setup_token_hash=digest(token)).exists()


@transaction.atomic
def set_up(token: str, user: User, organisation_name: str) -> bool:
    """Create the administrator and their organisation. Return False if the token is used."""
    if not Installation.objects.filter(setup_token_hash=digest(token)).update(setup_token_hash=""):
        return False
    user.is_staff = user.is_superuser = True
    user.save()
    found_organisation(organisation_name, user)
    return True

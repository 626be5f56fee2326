"""The secrets in links and keys. Only their hashes are stored."""

import hashlib
import secrets


def digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def new_token() -> tuple[str, str]:
    """A secret to hand out once, and the hash to keep."""
    token = secrets.token_urlsafe(24)
    return token, digest(token)

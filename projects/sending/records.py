"""Finding, sealing and clearing `Sending` rows. A row's secret is never stored."""

import base64
import json
import zlib
from datetime import timedelta
from typing import Any

from cryptography.fernet import Fernet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from common.storage.prepared import row_with_key
from projects.models.sendings import Sending

KEPT_FOR = timedelta(days=1)


def key_of(secret: str) -> str:
    return salted_hmac("sending key", secret, algorithm="sha256").hexdigest()


def _cipher(secret: str) -> Fernet:
    key = salted_hmac("sending seal", secret, algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))


def seal(secret: str, content: Any) -> str:
    return _cipher(secret).encrypt(zlib.compress(json.dumps(content).encode())).decode()


def unseal(secret: str, sealed: str) -> Any:
    return json.loads(zlib.decompress(_cipher(secret).decrypt(sealed)))


def sending_with_secret(secret: str) -> Sending | None:
    found: Sending | None = row_with_key(Sending, key_of(secret))
    return found


def clear_old() -> None:
    Sending.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()

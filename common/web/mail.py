"""Sending mail through a server that may be down, or may refuse it."""

import logging
import threading

from django.core.mail import EmailMessage

logger = logging.getLogger(__name__)


def send(message: EmailMessage) -> bool:
    """Send an email, and return whether the server accepted it. A failure is logged."""
    try:
        message.send()
    except (OSError, ValueError) as error:  # SMTP's errors, and an address that can't be written.
        logger.error("The mail %r to %s was not sent: %r", message.subject, message.to, error)
        return False
    return True


def send_later(message: EmailMessage) -> None:
    """Send an email in the background, so that the response doesn't reveal it."""
    threading.Thread(target=send, args=[message], name="mail").start()

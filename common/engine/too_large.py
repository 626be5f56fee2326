"""The message for a file that is larger than its limit."""

from common.engine import limits
from common.engine.messages import Message, gettext_noop


def file_too_large(most_bytes: int) -> Message:
    if most_bytes >= limits.MB:
        text, unit = gettext_noop("The file must not be larger than %(limit)s MB."), limits.MB
    else:
        text, unit = gettext_noop("The file must not be larger than %(limit)s kB."), limits.KB
    return Message("too-large", text, {"limit": most_bytes // unit})

"""Conversion of an uploaded picture to a logo: a small PNG without any metadata."""

import io

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.engine import limits
from common.web.pictures import pixels_of

_LARGEST = (900, 300)


def as_logo(content: bytes) -> bytes:
    if len(content) > limits.LOGO_BYTES:
        raise ValidationError(
            _("A logo may have at most %(most)s MB.") % {"most": limits.LOGO_BYTES // limits.MB}
        )
    too_large = _("A logo may have at most %(most)s million pixels.") % {
        "most": limits.LOGO_PIXELS // 10**6
    }
    logo = pixels_of(content, _LARGEST, limits.LOGO_PIXELS, too_large)
    png = io.BytesIO()
    logo.save(png, "PNG")
    return png.getvalue()

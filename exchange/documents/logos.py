"""An uploaded picture as a logo: a small PNG of its pixels, and nothing else that it held."""

import io

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from projects.engine import limits

_LARGEST = (900, 300)


def as_logo(content: bytes) -> bytes:
    from PIL import Image, ImageOps

    if len(content) > limits.LOGO_BYTES:
        raise ValidationError(
            _("A logo may have at most %(most)s MB.") % {"most": limits.LOGO_BYTES // limits.MB}
        )
    too_large = _("A logo may have at most %(most)s million pixels.") % {
        "most": limits.LOGO_PIXELS // 10**6
    }
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            if picture.width * picture.height > limits.LOGO_PIXELS:
                raise ValidationError(too_large)
            upright = ImageOps.exif_transpose(picture)
            if upright.mode.startswith("I"):
                # Converting 16 bits of grey would clip them, and not scale them.
                upright = upright.point(lambda value: value / 256)
            logo = upright.convert("RGBA")
    except Image.DecompressionBombError:
        raise ValidationError(too_large) from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError(_("This isn’t a PNG or JPEG picture, or it is damaged.")) from None
    logo.thumbnail(_LARGEST)
    logo.info.clear()
    png = io.BytesIO()
    logo.save(png, "PNG")
    return png.getvalue()

"""Reducing an uploaded picture to its pixels: upright, small and without metadata."""

import io
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

if TYPE_CHECKING:
    from PIL.Image import Image as Picture


def pixels_of(content: bytes, fit: tuple[int, int], most_pixels: int, too_large: str) -> "Picture":
    """Decode a picture to RGBA, no larger than `fit`.

    A picture with more than `most_pixels` is refused with the message `too_large`.
    """
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            if picture.width * picture.height > most_pixels:
                raise ValidationError(too_large)
            picture.draft(None, (max(fit), max(fit)))
            upright = ImageOps.exif_transpose(picture)
            if upright.mode.startswith("I"):
                # Converting 16 bits of grey would clip them, and not scale them.
                upright = upright.point(lambda value: value / 256)
            pixels = upright.convert("RGBA")
    except Image.DecompressionBombError:
        raise ValidationError(too_large) from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError(_("This isn’t a PNG or JPEG picture, or it is damaged.")) from None
    pixels.thumbnail(fit)
    pixels.info.clear()
    return pixels

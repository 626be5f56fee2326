"""An entry's photo: the form's field, and the small JPEG that is stored."""

import io
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.engine import limits
from common.web.pictures import pixels_of

LONGEST_SIDE = 1024
"""In pixels. The phone shrinks a photo to this, and the server any that comes larger."""
_QUALITY = 75


def as_photo(content: bytes) -> bytes:
    """Return a picture as a JPEG without its metadata, such as place, time and camera."""
    from PIL import Image

    if len(content) > limits.PHOTO_BYTES:
        most = limits.PHOTO_BYTES // limits.MB
        raise ValidationError(_("A photo may have at most %(most)s MB.") % {"most": most})
    too_large = _("A photo may have at most %(most)s million pixels.") % {
        "most": limits.PHOTO_PIXELS // 10**6
    }
    pixels = pixels_of(content, (LONGEST_SIDE, LONGEST_SIDE), limits.PHOTO_PIXELS, too_large)
    photo, jpeg = Image.new("RGB", pixels.size, "white"), io.BytesIO()
    photo.paste(pixels, mask=pixels)
    photo.save(jpeg, "JPEG", quality=_QUALITY, optimize=True)
    return jpeg.getvalue()


def check_stored(jpeg: bytes) -> None:
    """Raise ValueError for a file, perhaps from an archive, that `as_photo` cannot have made."""
    from PIL import Image

    with Image.open(io.BytesIO(jpeg), formats=("JPEG",)) as photo:
        if len(jpeg) > limits.PHOTO_BYTES or max(photo.size) > LONGEST_SIDE:
            raise ValueError("the photo is too large")


class PhotoField(forms.FileField):
    """A file field that reduces an uploaded photo to a small JPEG."""

    def __init__(self) -> None:
        text = _("Optional. The photo is reduced to %(side)s pixels on its longer side.")
        super().__init__(
            label=_("Photo"),
            help_text=text % {"side": LONGEST_SIDE},
            required=False,
            widget=forms.FileInput({"accept": "image/*", "data-side": LONGEST_SIDE}),
        )

    def clean(self, *values: Any) -> bytes | None:
        upload = super().clean(*values)
        return as_photo(upload.read()) if upload else None

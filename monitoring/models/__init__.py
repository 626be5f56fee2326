"""The models of installed pumps, their logbooks and their cached states."""

from monitoring.models.adopted import AdoptedValues
from monitoring.models.entries import Correction, Entry, Happening, Reading
from monitoring.models.installed import InstalledPump
from monitoring.models.photos import Photo
from monitoring.models.reviews import StoredReview

__all__ = [
    "AdoptedValues",
    "Correction",
    "Entry",
    "Happening",
    "InstalledPump",
    "Photo",
    "Reading",
    "StoredReview",
]

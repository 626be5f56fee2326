"""The attributions for a site's data: its register, and the weather model behind its climate."""

from collections.abc import Iterator

from common.engine.messages import Message, gettext_noop
from economics.engine.description import SiteDescription
from projects.models import Project, Site
from sizing.models import SiteSun
from sizing.models.records import WindRecord

_OF_SUN = ("irradiation_kwh_m2_per_day", "air_temperature_celsius")
_REGISTER = gettext_noop(
    "Water points: %(credit)s. A selection of the points was made, and estimates were added."
)
_POWER = gettext_noop(
    "Climate data: NASA Langley Research Center’s POWER Project, which the NASA Earth Science and "
    "Applied Science Program funds."
)
_COPERNICUS = gettext_noop(
    "Climate data: ERA5. Contains modified Copernicus Climate Change Service information "
    "%(year)s. Neither the European Commission nor ECMWF is responsible for its use."
)


def register_credits(site: Site) -> list[Message]:
    credit = site.credit.rstrip(". ")
    return [Message("register", _REGISTER, {"credit": credit})] if credit else []


class ClimateCredits:
    """A lookup of climate attributions that reads each wind record once, even a deleted one."""

    def __init__(self, project: Project) -> None:
        self._records = WindRecord.objects.filter(organisation=project.organisation_id)
        self._known: dict[str | None, list[Message]] = {None: []}

    def of(self, site: SiteDescription, sun: SiteSun | None) -> Iterator[Message]:
        """Yield the attributions of a site's climate data.

        A site with its own wind data may still use a model's solar irradiation or temperature.
        """
        digests = [site.wind.record_sha256]
        if sun and sun.from_cell:
            digests += [sun.from_cell.get(f"{k}.record") for k in _OF_SUN if sun.is_from_cell(k)]
        for digest in digests:
            if digest not in self._known:
                self._known[digest] = list(_credits(self._records.filter(sha256=digest).first()))
            yield from self._known[digest]


def _credits(record: WindRecord | None) -> Iterator[Message]:
    """Yield a record's attributions. One corrected to the long term has two source records."""
    if record is None:
        return
    if "NASA POWER" in record.format:
        yield Message("nasa-power", _POWER)
    if "ERA5" in record.format:
        yield Message("copernicus", _COPERNICUS, {"year": record.created_at.year})
    for parent in (record.short_parent, record.long_parent):
        yield from _credits(parent)

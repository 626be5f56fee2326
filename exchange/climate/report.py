"""The record of what the climate job did at each site, as its chunks and its result store it."""

from dataclasses import asdict, dataclass, field
from typing import Any

from django.urls import reverse

from common.engine.messages import InputError, Message, gettext_noop
from projects.models import Scenario
from sizing.models import SiteSun, SiteWater
from sizing.records.arrival import NextPage, warn_of_default_inputs
from sizing.records.cells import stored_error

MOST_NAMED = 100
"""In each of the report's lists."""


@dataclass
class ClimateJobReport:
    """The outcome of the climate job. Its first three fields are common to every bulk action."""

    done: int = 0
    left: int = 0
    named: list[dict[str, Any]] = field(default_factory=list)
    """The sites that are left, each with `why` and any `more` messages."""
    remarks: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By their codes: the message as `what`, with the `count` and `names` of its sites."""
    farthest_km: float | None = None
    """From a site to its nearest record."""

    def refuse(self, scenario: Scenario, error: InputError) -> None:
        why, *more = stored_error(error)
        self.add(
            ClimateJobReport(left=1, named=[{"name": str(scenario), "why": why, "more": more}])
        )

    def serve(self, scenario: Scenario, remarks: list[Message], away_km: float | None) -> None:
        said = {m.code: {"what": asdict(m), "count": 1, "names": [str(scenario)]} for m in remarks}
        self.add(ClimateJobReport(done=1, remarks=said, farthest_km=away_km))

    def add(self, other: "ClimateJobReport") -> None:
        self.done += other.done
        self.left += other.left
        self.named = [*self.named, *other.named][:MOST_NAMED]
        for code, remark in other.remarks.items():
            own = self.remarks.setdefault(code, remark | {"count": 0, "names": []})
            own["count"] += remark["count"]
            own["names"] = [*own["names"], *remark["names"]][:MOST_NAMED]
        if other.farthest_km is not None:
            self.farthest_km = max(self.farthest_km or 0, other.farthest_km)

    def onward(self, scenario: Scenario) -> NextPage:
        """Return the next page and its message, for a job on a single site."""
        onward = NextPage(reverse("wind", args=[scenario.code]))
        for row in self.named:
            onward.cautions += [asdict(_UNCHANGED), row["why"], *row["more"]]
        if self.done:
            onward.tell("climate-taken", gettext_noop("The site now has climate data."))
            onward.news += [remark["what"] for remark in self.remarks.values()]
            if SiteWater.of(scenario) is None:
                onward.url = reverse("water", args=[scenario.code])
            warn_of_default_inputs(onward, SiteSun.to_edit(scenario))
        return onward


_UNCHANGED = Message("climate-unchanged", gettext_noop("The site's climate data is unchanged."))

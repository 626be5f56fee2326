"""Delivering a new wind record to its organisation, and to the site that asked for it."""

from dataclasses import asdict, dataclass, field
from typing import Any

from django.db import transaction
from django.urls import reverse

from common.engine.messages import InputError, Message, gettext_noop, refusal
from projects.models import Job, Organisation, Scenario, User
from projects.models.scope import Action
from projects.sites.changes import changing
from sizing.models import SiteSun, SiteWater, SiteWind
from sizing.models.records import WindRecord
from sizing.records.stored import RecordDraft
from sizing.records.using import keep_own_sunshine, lacking_months, use_record, use_sunshine


@dataclass
class NextPage:
    """The page to go to next, and what to say there. A job keeps it as its result."""

    url: str
    news: list[dict[str, Any]] = field(default_factory=list)
    cautions: list[dict[str, Any]] = field(default_factory=list)

    def tell(self, code: str, text: str, **values: Any) -> None:
        self.news.append(asdict(Message(code, text, values)))

    def warn(self, code: str, text: str, error: InputError, **values: Any) -> None:
        said = [Message(code, text, values), *(problem.message for problem in error.problems)]
        self.cautions += map(asdict, said)


@dataclass(frozen=True)
class RecordDestination:
    """The organisation, user and optional site that a new record is for."""

    organisation_id: int
    user: User | None
    scenario: Scenario | None = None
    with_sunshine: bool = False

    @classmethod
    def of_job(cls, job: Job) -> "RecordDestination":
        with_sunshine = job.parameters["with_sunshine"]
        return cls(job.organisation_id, job.created_by, job.scenario, with_sunshine)

    def job_fields(self, **parameters: Any) -> dict[str, Any]:
        return {
            "organisation_id": self.organisation_id,
            "project": self.scenario and self.scenario.site.project,
            "scenario": self.scenario,
            "parameters": parameters | {"with_sunshine": self.with_sunshine},
        }

    def _editor(self) -> User:
        """Return the user, after checking that their role hasn't ended during the job."""
        model: Any = Scenario if self.scenario else Organisation
        pk = self.scenario.pk if self.scenario else self.organisation_id
        if self.user and model.objects.permitted(self.user, Action.EDIT).filter(pk=pk).exists():
            return self.user
        raise refusal(
            "not-permitted",
            gettext_noop("You no longer have permission to add a wind record here."),
        )

    @transaction.atomic
    def receive(self, draft: RecordDraft, name: str) -> NextPage:
        """Save the record, unless the user already has one just like it."""
        user = self._editor()
        same = WindRecord.objects.permitted(user).filter(
            organisation=self.organisation_id, sha256=draft.fields["sha256"]
        )
        known = same.first()
        project = self.scenario and self.scenario.site.project
        record = known or draft.save(self.organisation_id, name, created_by=user, project=project)
        onward = self.go_on_with(record)
        if known:
            text = gettext_noop("These readings were already stored, as “%(name)s”.")
            onward.tell("known", text, name=known.name)
        return onward

    def go_on_with(self, record: WindRecord) -> NextPage:
        """Use a stored record at the site, if there is one."""
        user = self._editor()
        if self.scenario is None:
            return NextPage(record.get_absolute_url())
        try:
            return use_at_site(self.scenario, record, user, self.with_sunshine)
        except InputError as error:
            onward = NextPage(reverse("wind", args=[self.scenario.code]))
            text = gettext_noop("“%(name)s” is stored, but the site's wind data is unchanged.")
            onward.warn("not-used", text, error, name=record.name)
            return onward


def warn_of_default_inputs(onward: NextPage, sun: SiteSun) -> None:
    """Tell the user about the default inputs that using a record has skipped."""
    text = gettext_noop(
        "Check the terrain around the pump under “Wind and sun”, and the tower's height under "
        "“Wind pump”."
    )
    onward.tell("check-inputs", text)
    if sun.has_starting_sunshine:
        text = gettext_noop(
            "The site still has the default solar irradiation, %(sun_kwh_m2_per_day)s all year. "
            "Enter the real values under “Wind and sun”. Otherwise the comparison with the solar "
            "pump may be misleading."
        )
        onward.cautions.append(
            asdict(
                Message(
                    "usual-sun", text, {"sun_kwh_m2_per_day": sun.irradiation_kwh_m2_per_day[0]}
                )
            )
        )


def use_at_site(
    scenario: Scenario, record: WindRecord, user: User, with_sunshine: bool
) -> NextPage:
    """Use a record at a site. Raises InputError, and changes nothing, if it can't."""
    onward = NextPage(scenario.get_absolute_url())
    with changing(scenario, user):
        first_wind = not SiteWind.to_edit(scenario).monthly_mean_m_s
        wind = use_record(scenario, record)
        text = gettext_noop(
            "The site now uses the wind data from “%(name)s”, at a height of %(height_m)s."
        )
        if wind.record is None:
            text = gettext_noop(
                "The monthly means were scaled to match the mean of “%(name)s”, at a height of "
                "%(height_m)s."
            )
        onward.tell("used", text, name=record.name, height_m=wind.measured_height_m)
        if with_sunshine and record.horizontal_kwh_m2_per_day:
            try:
                use_sunshine(scenario, record)
                onward.tell(
                    "sun-used", gettext_noop("The site also uses the record's solar irradiation.")
                )
            except InputError as error:
                onward.warn(
                    "sun-not-used",
                    gettext_noop("The record's solar irradiation was not used."),
                    error,
                )
        else:
            keep_own_sunshine(scenario, record)
    if first_wind:
        warn_of_default_inputs(onward, SiteSun.to_edit(scenario))
    if scenario.result is None and SiteWater.of(scenario):
        # That page names the months that the record lacks.
        onward.url = reverse("wind", args=[scenario.code])
        return onward
    if scenario.result is None:
        onward.url = reverse("water", args=[scenario.code])
    onward.cautions += map(asdict, lacking_months(wind))
    return onward

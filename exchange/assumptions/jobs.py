"""The jobs that assume inputs at many sites, and withdraw assumptions."""

from typing import Any

from django.db import transaction

from common.engine.messages import Message, gettext_noop
from economics.models.prices import has_us_book
from economics.systems.batch_jobs import Batch, Skipped, ids_in_chunk
from economics.systems.batches import appraise_all
from economics.systems.inputs.assumed import StoredInputs
from economics.systems.jobs import RecommendAll
from exchange.assumptions import setting
from exchange.assumptions.districts import district_of
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.models import Job, Project, Scenario, Site
from projects.models.assumed import SiteAssumed

_OTHER_MONEY = gettext_noop(
    "The amount was entered in %(money)s, but this site is not costed in that currency."
)


class _ChangingInputs(Batch):
    """A batch that changes the inputs of sites and stores their first estimates.

    Each site is changed completely or not at all.
    """

    def change(self, job: Job, found: list[StoredInputs]) -> dict[int, Message]:
        """Change the inputs, and return the reason for each scenario that is left unchanged."""
        raise NotImplementedError

    @transaction.atomic
    def work(self, job: Job, project: Project, scenarios: list[Scenario]) -> Skipped:
        site_ids = [scenario.site_id for scenario in scenarios]
        list(Site.objects.filter(pk__in=site_ids).order_by("pk").select_for_update().values("pk"))
        of_the_sites = Scenario.objects.alive().filter(site__in=site_ids).order_by("pk")
        locked = list(of_the_sites.select_for_update(of=["self"]))
        found = StoredInputs.of(scenarios)
        refused = self.change(job, found)
        changed = [one for one in found if one.has_changed and one.scenario.pk not in refused]
        for inputs in changed:
            inputs.save()
        own = {inputs.scenario.pk for inputs in changed}
        places = {inputs.scenario.site_id for inputs in changed if inputs.place_marks_changed}
        reached = [row for row in locked if row.pk in own or row.site_id in places]
        appraise_all(project, reached, job.created_by)
        return [(row, refused[row.pk]) for row in scenarios if row.pk in refused]

    def finish(self, job: Job) -> Any:
        RecommendAll.after(job, Scenario.objects.filter(site__project=job.project))
        return super().finish(job)


class Assume(_ChangingInputs, JobKind):
    """The job that assumes values for the missing inputs of many sites.

    Its parameters are `values` by dotted key, and `districts` with each district's own values.
    """

    name = "sites-assume"
    TITLE = gettext_noop("Assuming inputs (sites: %(count)s)")

    def change(self, job: Job, found: list[StoredInputs]) -> dict[int, Message]:
        assert job.project is not None
        us_sizes, refused = has_us_book(job.project), {}
        for inputs in found:
            own = job.parameters["districts"].get(district_of(inputs.scenario.site).key, {})
            before = setting.problems_of(inputs) if inputs.scenario.result_id is None else []
            setting.assume(inputs, job.parameters["values"] | own, us_sizes)
            if not inputs.has_changed:
                continue
            new = [problem for problem in setting.problems_of(inputs) if problem not in before]
            if why := _in_other_money(job, inputs) or (new and new[0].message):
                refused[inputs.scenario.pk] = why
        return refused

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        """Run one chunk. A site that lacked nothing is not counted as done."""
        result = super().run(job, index, progress).result
        ids = ids_in_chunk(job, index, self.A_CHUNK)
        marked = SiteAssumed.objects.filter(scenario__in=ids)
        holding = marked.filter(marks__has_any_keys=job.parameters["keys"]).count()
        return JobOutcome(result | {"done": min(holding, result["done"])})


def _in_other_money(job: Job, inputs: StoredInputs) -> Message | None:
    """Return a refusal if an assumed amount is not in the site's currency and price year.

    An amount is entered in the currency and year of the project's price book.
    """
    set_now = {f"{table}.{name}" for table, names in inputs.changed.items() for name in names}
    if set_now.isdisjoint(job.parameters["amounts"]):
        return None
    money, typed_in = inputs.rows.get("money"), job.parameters["money"]
    if money and [money.currency, money.price_year] == typed_in:
        return None
    return Message("other-money", _OTHER_MONEY, {"money": " ".join(map(str, typed_in))})


class Withdraw(_ChangingInputs, JobKind):
    """The job that withdraws the assumptions that its `keys` parameter names."""

    name = "sites-withdraw"
    TITLE = gettext_noop("Withdrawing assumptions (sites: %(count)s)")

    def change(self, job: Job, found: list[StoredInputs]) -> dict[int, Message]:
        for inputs in found:
            setting.withdraw(inputs, job.parameters["keys"])
        return {}

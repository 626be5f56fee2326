"""Five editors of one site, in a process that is set up for a served installation."""

import random
from concurrent.futures import ThreadPoolExecutor

from django.db import transaction

from benchmarks.load.edits import lost_writes
from benchmarks.load.people import Office, Person
from benchmarks.load.run import sign_in
from economics.systems.jobs import RecommendAll, left_to_a_batch
from exchange.sites.loading import load_site
from projects.jobs.queue import cancel
from tests.answered import hamlet
from tests.workers.waiting import wait_until


def edit_together(url, study):
    project, user = study.job.project, study.job.created_by
    with left_to_a_batch():
        site = load_site(project, hamlet(), user)
    RecommendAll.for_waiting(project, user, [site.chosen_id])
    wait_until(project.sites.filter(pk=site.pk, chosen__result__pending=False).exists, "its answer")
    editors = [sign_in(url, project, number) for number in range(5)]
    # A site's first page stores its curves, but mustn't wait for a writer to do so.
    with transaction.atomic():
        editors[0][1].get("Site", site.get_absolute_url(), site.name)

    office = Office(project, [site], [site], study, think_seconds=0)
    people = [Person(*editor, office, random.Random(n)) for n, editor in enumerate(editors)]
    with ThreadPoolExecutor(len(people)) as pool:
        for _ in range(4):
            list(pool.map(Person.edit, people))
    cancel(site.chosen.jobs.active())
    saves = [save for person in people for save in person.saves]
    return sum(save.acknowledged for save in saves), list(lost_writes(saves))

"""Five editors of one site, in a process that is set up for a served installation."""

import random
from concurrent.futures import ThreadPoolExecutor

from django.db import transaction
from django.test.utils import setup_test_environment

from benchmarks.installation import Owner
from benchmarks.load.edits import lost_writes
from benchmarks.load.people import Office, Person
from benchmarks.load.run import sign_in, start_study
from tests import services


def edit_together(url):
    owner = Owner("owner")
    setup_test_environment()
    project = owner.import_sites(2)
    edited, studied = project.sites.select_related("chosen")
    editors = [sign_in(url, project, number) for number in range(5)]
    browser = editors[0][1]
    # A site's first page stores its curves, but mustn't wait for a writer to do so.
    with transaction.atomic():
        browser.get("Site", edited.get_absolute_url(), edited.name)

    study = start_study(browser, studied, "monthly")
    begun = services.wait_until(study.job.progress, "the study's first points")
    office = Office(project, [edited], [edited], study, think_seconds=0)
    people = [Person(*editor, office, random.Random(n)) for n, editor in enumerate(editors)]
    with ThreadPoolExecutor(len(people)) as pool:
        for _ in range(4):
            list(pool.map(Person.edit, people))
    services.wait_until(lambda: study.job.progress() > begun, "the study to go on")
    saves = [save for person in people for save in person.saves]
    return sum(save.acknowledged for save in saves), list(lost_writes(saves))

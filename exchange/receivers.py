"""Signal receivers that give a new organisation its example projects."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from exchange.engine.sitefile import EXAMPLES, read_example
from exchange.sites.loading import load_site
from projects.models import Organisation, Project, User
from projects.signals import organisation_founded
from projects.sites.changes import create_project

MONEY_EXAMPLES = (
    "farm-equal-benefits",
    "farm-different-benefits",
    "farm-no-irrigation",
    "hambantota",
    "turbine-home",
    "turbine-business",
    "alosaylat",
)


@receiver(organisation_founded)
def add_example_project(organisation: Organisation, user: User, **unused: Any) -> None:
    project = Project(
        organisation=organisation,
        name=_("Example: the handbook's sites"),
        description=_(
            "The three worked examples of Van Meel and Smulders (1989), Wind Pumping: A Handbook, "
            "at their prices of 1983."
        ),
    )
    create_project(project, user)
    for name in EXAMPLES:
        load_site(project, read_example(name), user)


@receiver(organisation_founded)
def add_money_examples(organisation: Organisation, user: User, **unused: Any) -> None:
    project = Project(
        organisation=organisation,
        name=_("Example: the owner's money"),
        description=_(
            "Open a site, and then its tab “Money”. For Alosaylat Farm, open “Multi-criteria "
            "ranking” there. The Sri Lankan farm is Mueller's (1984), Hambantota is Marchesini "
            "and Postma's (1978), and the two turbines are Krawiec's (SERI TR-580). Each has its "
            "source's prices, and the turbines have the United States' tax rules of 1978."
        ),
    )
    create_project(project, user)
    for name in MONEY_EXAMPLES:
        load_site(project, read_example(name), user)

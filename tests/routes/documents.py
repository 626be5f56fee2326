from exchange.models.documents import Logo
from tests.routes import (
    ADMINISTRATORS,
    BY_LINK,
    EDIT,
    MEMBERS,
    SIGNED_IN,
    VIEW,
    Route,
    organisation,
    scenario,
)
from tests.routes.people import shared_downloads


def bid(world):
    offer = {"price": 5000, "life_years": 10, "upkeep_per_year": 100, "rotor_diameter_m": 4}
    return [world.scenario.bids.create(supplier="Mills", currency="USD", **offer).code]


def with_logo(world):
    Logo.objects.create(organisation=world.organisation, png=b"picture")
    return organisation(world)


ROUTES = {
    **{
        name: Route(VIEW, scenario)
        for name in ("documents", "report", "workbook", "tender", "bids")
    },
    "validation-table": Route(SIGNED_IN, lambda world: [1]),
    "tender-terms": Route(EDIT, scenario),
    "bid-new": Route(EDIT, scenario),
    "bid": Route(EDIT, bid),
    "bid-delete": Route(EDIT, bid),
    "logo": Route(ADMINISTRATORS, organisation),
    "logo-picture": Route(MEMBERS, with_logo),
    "logo-remove": Route(ADMINISTRATORS, with_logo),
    "shared-report": Route(BY_LINK, shared_downloads),
    "shared-workbook": Route(BY_LINK, shared_downloads),
}

from exchange.programme import publishing
from exchange.programme.gathering import programme_of, shortlist_for_programme
from projects.models.sharing import ShareLink
from projects.sharing import publishing as sharing
from tests.exchange.programme.shortlisted import mill, shortlisted
from tests.routes import BY_LINK, MANAGE, VIEW, Route, project


def with_shortlist(world):
    shortlisted(world.project, [mill()])
    return project(world)


def shared_programme(world):
    with_shortlist(world)
    made = programme_of(shortlist_for_programme(world.project), world.project)
    revision = publishing.publish(world.project, *made, "For the donor", "", world.people["owner"])
    link = ShareLink(revision=revision, label="Donor", allows_downloads=True)
    return [sharing.issue(link, world.people["owner"])]


ROUTES = {
    # The workbook's view, which needn't set a PDF for each caller.
    "programme-pdf": Route(VIEW, project),
    "programme-xlsx": Route(VIEW, with_shortlist),
    "programme-share": Route(MANAGE, with_shortlist),
    "shared-programme-pdf": Route(BY_LINK, shared_programme),
    "shared-programme-xlsx": Route(BY_LINK, shared_programme),
}

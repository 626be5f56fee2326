"""Pages, documents and archives say which inputs are assumed."""

import json

import pytest
from django.urls import reverse

from projects.models.assumed import SiteAssumed
from projects.models.sharing import ShareLink
from projects.sharing import publishing
from tests.answered import answered, hamlet, options, shown
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.test_archive import export, imported, repacked, unpacked
from tests.pages import text_of

SAID = "These inputs are assumed, and must be checked at the site: Well yield (9 m³/h)"


def assumed_hamlet(*keys, **more):
    """Its well is tested and its wind long measured, so only an assumption leaves a doubt."""
    known = {"well": {"yield_m3_per_hour": 9}, "wind": {"measured_years": 10}}
    return hamlet(option=options()[1:2], assumed={"inputs": keys, **more}, **known)


@pytest.fixture(scope="module")
def _answered(one_world):
    answered(one_world, assumed_hamlet("well.yield_m3_per_hour", "money.real_interest_percent"))


pytestmark = pytest.mark.usefixtures("_answered")


def opened(client, world, route):
    return client.get(reverse(route, args=[world.scenario.code]))


def test_an_answer_is_firm_only_if_no_input_of_its_design_is_assumed(world):
    assert shown(world).result.screening_only
    assert [d.code for d in shown(world).recommendation.doubts] == [
        "assumed-inputs",
        "untested-well",
    ]
    assert answered(world, assumed_hamlet(people=300)).doubts == ()


def test_the_answer_the_inputs_and_a_shared_page_name_them(world, owner, client):
    link = ShareLink(revision=publishing.publish(world.project, "Offer", "", world.people["owner"]))
    token = publishing.issue(link, world.people["owner"])
    assert SAID in text_of(client.get(reverse("shared-site", args=[token, 1])))
    assert SAID in text_of(opened(owner, world, "scenario"))
    assert "Well yield9 m³/h Assumed" in text_of(opened(owner, world, "inputs"))


def test_documents_name_them_and_a_tender_keeps_the_purchasers_money_to_itself(world, owner):
    report, tender = (pdf_text(opened(owner, world, r).getvalue()) for r in ("report", "tender"))
    assert f"{SAID}; Financial inputs: Real interest rate" in report
    assert f"{SAID}." in tender
    book = book_of(opened(owner, world, "workbook").getvalue())
    for sheet in ("Summary", "Inputs"):
        assert any(str(row[0]).startswith("Assumed: ") for row in book[sheet].values)


def test_an_exported_point_has_them_with_their_values(world, owner):
    exported = owner.get(reverse("sites-geojson", args=[world.project.code])).getvalue()
    (point,) = json.loads(exported)["features"]
    assert point["properties"]["assumed_inputs"].endswith("; well.yield_m3_per_hour=9")


def test_an_archive_keeps_the_marks_and_refuses_a_damaged_one(world, owner):
    content = export(owner, world.project)
    (site,) = imported(world, content).sites.all()
    assert SiteAssumed.marks_of(site.chosen_id) == SiteAssumed.marks_of(world.scenario.pk) != {}

    rows = unpacked(content)
    rows["projects.siteassumed"][0]["marks"] = {"water.colour": {"value": 1}}
    with pytest.raises(AssertionError, match=r"water\.colour can't be assumed"):
        imported(world, repacked(rows))

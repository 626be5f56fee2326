"""The tender and bids of a result of release 0.1.0, which are for its wind pump."""

from django.urls import reverse

from exchange.models.documents import Tender
from exchange.sites.loading import load_scenario
from tests.exchange.documents.reading import pdf_text
from tests.exchange.documents.systems import as_released
from tests.pages import errors, form_values, submit, text_of
from tests.sites import flamengos

OFFER = {"supplier": "Mills", "price": "5475", "life_years": "1", "upkeep_per_year": "547,5"}


def url(world, name):
    as_released()
    return reverse(name, args=[world.scenario.code])


def test_the_tender_has_the_sites_needs_and_terms_but_no_prices(world, owner):
    terms = {"closes_on": "2031-03-04", "survival_wind_m_s": "45", "locality": "Calheta #1 *"}
    assert errors(submit(owner, url(world, "tender-terms"), **terms)) == {}
    text = pdf_text(owner.get(url(world, "tender")).content)
    # Van Meel and Smulders (1989), Table 3.8.
    for words in ("August 3.3 22.0 24.0 15.0", "4.3 m", "2031", "45.0 m/s", "Calheta #1 *"):
        assert words in text
    for secret in ("4,943", "USD", "Diesel"):
        assert secret not in text


def test_bad_terms_are_not_saved(world, owner):
    typed = {"issued_on": "2031-03-04", "awarded_on": "2031-03-01", "survival_wind_m_s": "400"}
    found = errors(submit(owner, url(world, "tender-terms"), **typed))
    assert set(found) == {"awarded_on", "survival_wind_m_s"}
    assert not Tender.objects.exists()


def test_a_bid_is_entered_compared_changed_and_deleted(world, owner):
    result = world.scenario.result
    assert errors(submit(owner, url(world, "bid-new"), **OFFER, guaranteed_m3_per_day="15")) == {}
    # A year's life at 10% costs 1.1 for each of the 5,475 m³, and upkeep 0.1.
    verdict = "Mills has the lowest cost of water, at 1.20 USD/m³"
    assert verdict in text_of(world.client("viewer").get(url(world, "documents")))
    assert verdict in pdf_text(owner.get(url(world, "bids")).content)

    bid = world.scenario.bids.get()
    earlier = form_values(owner.get(bid.get_absolute_url()))
    submit(owner, bid.get_absolute_url(), guaranteed_m3_per_day="12")
    late = owner.post(bid.get_absolute_url(), earlier | {"guaranteed_m3_per_day": "14"})
    assert "Somebody else" in errors(late)["guaranteed_m3_per_day"]
    page = text_of(owner.get(url(world, "documents")))
    assert "No bid meets the terms" in page
    assert "It leaves 20% of the demand unmet" in page

    owner.post(reverse("bid-delete", args=[bid.code]))
    assert "No bid has been entered" in text_of(owner.get(url(world, "documents")))
    assert world.scenario.result == result


def test_a_bid_needs_an_output_and_a_life(world, owner):
    new = url(world, "bid-new")
    assert "or both" in errors(submit(owner, new, **OFFER))["rotor_diameter_m"]
    typed = OFFER | {"life_years": "0", "rotor_diameter_m": "4"}
    assert "at least" in errors(submit(owner, new, **typed))["life_years"]
    assert not world.scenario.bids.exists()


def test_a_site_without_money_has_a_tender_but_compares_no_bids(world, owner):
    load_scenario(world.scenario, flamengos(money=None, option=[]), None)
    assert "A currency and an interest rate are needed" in text_of(
        owner.get(url(world, "documents"))
    )
    assert "Bids are invited" in pdf_text(owner.get(url(world, "tender")).content)
    assert "no pumps to compare" in pdf_text(owner.get(url(world, "report")).content)
    assert owner.get(url(world, "workbook")).status_code == 200

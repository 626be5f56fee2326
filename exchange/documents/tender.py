"""The call for tenders, and the comparison of the bids.

Both are for the site's answer. For a result of release 0.1.0 they are for its wind pump.
"""

from typing import Any

from django.forms.models import model_to_dict
from django.utils.translation import gettext as _

from common.engine.validation import validate
from economics.engine import bids
from economics.engine.description import SiteDescription
from economics.engine.systems.bids import compare_system_bids
from economics.engine.systems.purchase import Purchase
from economics.systems.results import StoredResult, stored_result
from exchange.documents.paper import Letterhead, make_pdf
from exchange.documents.subject import system_of
from exchange.models.documents import Bid, Tender
from projects.models import Scenario
from sizing.engine.design import design_wind_pump
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import ENGINES, MUSCLES
from sizing.engine.wind_options import ELECTRIC, wind_pump_of, with_wind_pump


def purchase_of(shown: StoredResult) -> Purchase | None:
    system = system_of(shown)
    return Purchase.of(shown.site, system) if system else None


def why_no_tender(shown: StoredResult) -> str:
    """Return why a finished result has nothing to tender for, or an empty string."""
    if not shown.is_handbook_estimate and not shown.site.has_wind:
        return _(
            "A call for tenders for a wind pump needs wind data. Add wind data to the site first."
        )
    if not shown.recommendation:
        return ""
    if (purchase := purchase_of(shown)) is None:
        return _("No system can be ranked yet.")
    return (
        _("There is nothing to buy, because the site already owns the whole system.")
        if purchase.is_empty
        else ""
    )


def asked_sizes(scenario: Scenario) -> dict[str, float | None] | None:
    """Return the sizes that a bid should state, by key, or None until the site has a system."""
    shown = stored_result(scenario)
    if shown and not shown.is_handbook_estimate:
        return {"rotor_diameter_m": None}
    purchase = shown and purchase_of(shown)
    return dict(purchase.sizes) if purchase else None


def tender_pdf(shown: StoredResult, tender: Tender, head: Letterhead) -> bytes:
    """Return the call for tenders as a PDF, which shows none of the purchaser's prices."""
    site, purchase = shown.site, purchase_of(shown)
    context = {
        "shown": shown,
        "tender": tender,
        "inputs": site,
        "currency": shown.currency,
        "appraisal": shown.appraisal,
        "design": shown.appraisal.design,
        "has_mill": True,
        "has_piston": True,
    }
    if purchase and shown.recommendation:
        context |= _of_purchase(site, purchase) | {"target": shown.recommendation.target}
    names = [model_to_dict(tender), site.reference, [option.name for option in site.option]]
    if shown.result.pending:
        return make_pdf("awaited.html", context, _("Call for tenders"), head, names)
    title = _("Call for tenders") if purchase else _("Call for tenders: wind pump system")
    return make_pdf("tender.html", context, title, head, names)


def _of_purchase(site: SiteDescription, purchase: Purchase) -> dict[str, Any]:
    kinds = set(purchase.technologies)
    mill = next((pump for pump in purchase.pumps if pump.technology == "wind"), None)
    context = {
        "purchase": purchase,
        "system": purchase.system,
        "needs": Needs.of(site),
        "mill": mill,
        "has_mill": mill is not None,
        "has_piston": bool(kinds & set(MUSCLES)) or (mill and mill.wind_pump_type != ELECTRIC),
        "has_array": "solar" in kinds,
        "has_engine": bool(kinds & set(ENGINES)),
    }
    options = {option.name: option for option in site.option}
    for panels in (options[pump.option] for pump in purchase.pumps if pump.technology == "solar"):
        context["subsystem_efficiency"] = panels.subsystem_efficiency
    if mill:
        # Its tower may be its own, and so may the wind at its hub.
        own = wind_pump_of(site, options[mill.option]).model_copy(
            update={"hub_height_m": mill.hub_height_m}
        )
        context["design"] = design_wind_pump(with_wind_pump(site, own))
    return context


def comparison(scenario: Scenario, shown: StoredResult) -> dict[str, Any]:
    """Return the context of _bids.html, with bids costed on the stored result's site and system."""
    rows = list(Bid.objects.alive().filter(scenario=scenario))
    site, system, hindered = shown.site, system_of(shown), why_no_tender(shown)
    offers = [validate(bids.Bid, row.as_table()) for row in rows]
    urls = {id(offer): row.get_absolute_url() for offer, row in zip(offers, rows, strict=True)}
    terms = validate(bids.Terms, Tender.of(scenario).as_table())
    results: list[Any] = []
    if site.money and not (hindered or shown.result.pending):
        if system:
            results = compare_system_bids(site, system, offers, terms)
        else:
            results = bids.compare_bids(site, shown.appraisal, offers, terms)
    return {
        "shown": shown,
        "inputs": site,
        "currency": shown.currency,
        "obstacle": hindered,
        "system": system,
        "offers": [(o, urls[id(o)]) for o in [result.bid for result in results] or offers],
        "lines": [(result, urls[id(result.bid)]) for result in results],
        "best": next((result for result in results if not result.reasons), None),
    }


def comparison_pdf(scenario: Scenario, shown: StoredResult, head: Letterhead) -> bytes:
    context = comparison(scenario, shown)
    names = [offer.model_dump() for offer, _url in context["offers"]]
    template = "awaited.html" if shown.result.pending else "comparison.html"
    return make_pdf(template, context, _("Comparison of bids"), head, names)

"""The rest of the scheme: its sums, and the same total in each document."""

import re
from functools import cache

import pytest

from common.text.quantities import money, say
from economics.engine.scheme import Scheme, scheme_cost
from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.tender import tender_pdf
from exchange.documents.workbook import workbook
from exchange.engine.recommendation import recommendation_summary
from exchange.models.documents import Tender
from tests.exchange.documents.reading import book_of, calculated, pdf_text
from tests.exchange.documents.systems import shown_of, solar

HEAD = Letterhead("Flamengos")
LINES = Scheme(
    drilling_m=80,
    drilling_price_per_m=50,
    civil_works_price=700,
    troughs=2,
    trough_price=650,
    fence_m=40,
    contingency_percent=10,
)


@cache
def shown():
    return shown_of(solar().site.model_copy(update={"scheme": LINES}))


def total():
    return 1.1 * (shown().recommendation.answer.investment + 4000 + 700 + 1300)


def test_the_contingency_is_on_the_system_and_the_priced_lines():
    cost = scheme_cost(LINES, 10_000)
    assert [item.price for item in cost.items] == [4000, 700, 1300, None, 1600]
    assert (cost.total, cost.complete) == (17_600, False)
    assert scheme_cost(Scheme(), 10_000) is None


def test_the_lines_move_no_system():
    assert shown().recommendation == solar().recommendation


def test_the_json_has_the_total():
    systems = recommendation_summary(shown().site, shown().recommendation, say)["systems"]
    assert systems[0]["scheme"]["total"] == pytest.approx(total())
    assert systems[0]["scheme"]["items"][0]["key"] == "drilling"
    assert systems[-1]["scheme"] is None


def test_the_workbooks_total_follows_its_cells():
    sheet = book_of(workbook(shown(), HEAD))["Order list"]
    assert calculated(sheet, f"F{sheet.max_row}") == pytest.approx(total())
    sheet[f"D{sheet.max_row - 1}"] = 20
    assert calculated(sheet, f"F{sheet.max_row}") == pytest.approx(total() / 1.1 * 1.2)


def test_the_report_prices_the_lines_and_the_tender_does_not():
    report = pdf_text(report_pdf(shown(), HEAD))
    assert re.search(r"Drilling 80\.0 m 4,000 .*Fence 40\.0 m not priced", report)
    assert f"without the items that have no price {money(total())}" in report
    tender = pdf_text(tender_pdf(shown(), Tender(), HEAD))
    assert "Drilling 80.0 m Civil works 1 Trough 2 Fence 40.0 m" in tender
    assert "Contingency" not in tender

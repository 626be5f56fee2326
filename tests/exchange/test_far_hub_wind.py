"""A hub wind far from the measured one is named wherever the result shows."""

import pytest

from economics.engine.findings import findings_for
from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.workbook import workbook
from exchange.engine.sitefile import write_site
from tests.answered import hamlet, options
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.documents.systems import shown_of
from tests.exchange.test_commands import run

# ln(60 / 1) ln(12 / 0.03) / (ln(60 / 0.03) ln(2 / 1)) = 4.656
WORDS = "is 4.66 times the speed measured"


def site(height_m=2, roughness_m=1, site_roughness_m=0.03, **changes):
    wind = {"measured_height_m": height_m, "measured_roughness_m": roughness_m}
    wind |= {"monthly_mean_m_s": 1.2, "site_roughness_m": site_roughness_m}
    mill, solar, *_ = options()
    usual = {"option": [mill | {"hub_height_m": 12}, solar], "wind_pump": {"hub_height_m": 12}}
    return hamlet(wind=wind, **usual | changes)


@pytest.mark.parametrize(
    ("measured", "doubted"),
    [((2, 1, 0.03), True), ((2, 0.03, 0.03), False), ((60, 0.03, 1), True), ((10, 0.03, 1), False)],
    ids=["4.66 times", "1.43 times", "0.61 times", "0.79 times"],
)
def test_the_limit_is_one_and_a_half_times_either_way(measured, doubted):
    doubts = findings_for(site(*measured)).verdict.doubts
    assert ("far-hub-wind" in [doubt.code for doubt in doubts]) == doubted


def test_a_site_that_compares_no_wind_pump_has_no_such_doubt():
    found = shown_of(site(option=options()[1:3])).recommendation
    assert "far-hub-wind" not in [doubt.code for doubt in found.doubts]


@pytest.mark.parametrize(
    "command", ["appraise", "simulate", "recommend", "sweep --vary water.demand_m3_per_day=5,6"]
)
def test_each_command_says_so(tmp_path, command):
    (path := tmp_path / "site.toml").write_text(write_site(site()))
    name, *flags = command.split()
    assert WORDS in " ".join(run(name, path, *flags).split())


def test_the_report_and_the_workbook_say_so():
    shown, head = shown_of(site()), Letterhead("Flamengos")
    assert WORDS in pdf_text(report_pdf(shown, head))
    book = book_of(workbook(shown, head))
    cells = (cell for sheet in book for row in sheet.values for cell in row)
    assert any(WORDS in str(cell) for cell in cells)

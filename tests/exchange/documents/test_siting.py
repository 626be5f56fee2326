"""Trees and buildings in the report and the tender."""

from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.tender import tender_pdf
from exchange.models.documents import Tender
from tests.exchange.documents.reading import pdf_text
from tests.exchange.documents.systems import shown_of
from tests.reference.sites import option, village


def test_both_give_the_loss_the_least_tower_and_what_is_assumed():
    barn = {"kind": "building", "height_m": 10, "distance_m": 100, "direction_deg": 90}
    site = village(
        option("wind", rotor_diameter_m=3),
        water={"demand_m3_per_day": 6},
        wind={"measured_roughness_m": 0.1},
        siting={"obstacle": [barn | {"name": "Barn #1 *"}]},
    )
    shown, head = shown_of(site), Letterhead("Village")
    for pdf in (report_pdf(shown, head), tender_pdf(shown, Tender(), head)):
        # The loss is worked by hand in tests/sizing/engine/test_shelter.py: 42.8% over 11.4°.
        text = pdf_text(pdf)
        assert "On a tower of 12.0 m, the trees and buildings reduce the wind speed by 1.4%" in text
        assert "to the hub is 14.5 m" in text
        assert "Barn #1 * 10.0 100.0 90 20.0 0" in text
        assert "equally from all directions" in text

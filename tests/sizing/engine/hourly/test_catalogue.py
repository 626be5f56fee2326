import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from sizing.engine.catalogue import CatalogueEntry, chosen_entries, shipped_catalogue
from sizing.engine.description import WindPump

ENTRY = {"name": "Mill", "source": "A test", "rotor_diameter_m": 3, "towers_m": [9]}
PISTONS = {"strokes_mm": [100], "cylinders_mm": [50]}
CURVE = {"curve": [[3, 1], [8, 4]], "curve_head_m": 10}


def test_mills_that_are_sold_come_with_their_makers_table():
    entries = shipped_catalogue(["Aermotor"])
    assert [entry.rotor_diameter_m / 0.3048 for entry in entries] == pytest.approx(range(6, 17, 2))
    assert all(entry.make == "Aermotor" and "model-estimated" in entry.source for entry in entries)
    long, short = (row for row in entries[1].pumping_table if row[0] == 47.625)
    # The Wind Engine 702 dealer's table: 175 ft at 3 gal/min, or 233 ft at 2.25.
    assert long[2:] == pytest.approx((175 * 0.3048, 3 * 0.22712), rel=0.002)
    assert short[2:] == pytest.approx((233 * 0.3048, 2.25 * 0.22712), rel=0.002)


def test_prototypes_and_other_makes_are_left_out_unless_asked_for():
    own = validate(CatalogueEntry, ENTRY | PISTONS | {"make": "Kestrel"})
    entries = (*shipped_catalogue(prototypes=True), own)
    assert {e.name for e in entries if e.prototype} > {"CWD 2000", "CWD 2740", "WEU I"}
    assert chosen_entries(entries) == (*shipped_catalogue(), own)
    assert chosen_entries(entries, ["KESTREL"]) == (own,)
    with pytest.raises(InputError, match=r"no make called “Kestrel”\. Its makes are: Aermotor"):
        shipped_catalogue(["Kestrel"])


def test_the_first_releases_catalogue_is_still_there():
    with pytest.deprecated_call():
        from sizing.engine.catalogue import seed_catalogue
    names = [entry.name for entry in seed_catalogue()]
    assert (names[1], names[8]) == ("Classical 8 ft (generic)", "CWD 2000")


def test_a_table_alone_gives_an_entry_its_pistons():
    entry = validate(CatalogueEntry, ENTRY | {"pumping_table": [[60, 90, 9, 0], [50, 120, 9, 1]]})
    assert entry.pistons_mm == [(50, 120), (60, 90)]


def test_a_measured_curve_keeps_its_power_at_another_head():
    site_pump = WindPump(cut_out_m_s=14, downtime_days_per_year=5, peak_power_coefficient=0.1)
    pump = validate(CatalogueEntry, ENTRY | CURVE).fitted_to(site_pump, 20)
    assert pump.curve == ((3, 0.5), (8, 2))
    assert (pump.cut_out_m_s, pump.downtime_days_per_year) == (14, 5)
    assert pump.peak_power_coefficient is None


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({}, "strokes_mm"),
        ({"pumping_table": [[50, 100, 30, 1], [50, 100, 40, 1]]}, "pumping_table"),
        (PISTONS | {"source": ""}, "source"),
        (PISTONS | {"type": "rotating"}, "strokes_mm"),
        (PISTONS | {"rated_speed_m_s": 9, "cut_out_m_s": 8}, "cut_out_m_s"),
        ({"curve": CURVE["curve"]}, "curve_head_m"),
        (CURVE | {"curve": [[8, 4], [3, 1]]}, "curve"),
    ],
)
def test_an_incomplete_entry_is_refused(keys, path):
    with pytest.raises(InputError, match=f"^{path}: "):
        validate(CatalogueEntry, ENTRY | keys)

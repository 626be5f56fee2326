"""Repair it, buy a mill, or go solar? One report says, and a dealer can quote from it."""

import io
import json
import re

from django.core.management import call_command
from django.utils import translation

from economics.engine.systems.recommend import recommend
from economics.engine.systems.results import Recommendation
from economics.systems.answer.keep_or_replace import courses_of
from economics.systems.answer.order_rows import order_rows
from exchange.engine.sitefile import EXAMPLES_DIR
from tests.exchange.documents.reading import pdf_text, poppler
from tests.reference.sites import option, short_village

GALLON_M3 = 0.003785411784


def dollars(amount):
    return f"{amount:,.0f}"


def ranch_file(folder, without=""):
    site, written = folder / "ranch.toml", (EXAMPLES_DIR / "ranch.toml").read_text()
    site.write_text(
        written.replace(without, "").replace("[hourly]", "[hourly]\nsynthetic_years = 1")
    )
    return site


def us_report(site, out):
    """What the command warns of."""
    warned, flags = io.StringIO(), ("--recommend", "--catalogue", "--units=us")
    call_command("report", site, *flags, f"--out={out}", stdout=io.StringIO(), stderr=warned)
    return warned.getvalue()


def test_the_three_choices_stand_side_by_side_each_with_its_order_list(tmp_path):
    out = tmp_path / "ranch.pdf"
    assert us_report(ranch_file(tmp_path), out) == ""
    pages = poppler("pdftotext", out.read_bytes(), "-layout", "-", "-").stdout.decode().split("\f")
    first, whole = " ".join(pages[0].split()), pdf_text(out.read_bytes())
    assert len(pages) - 1 <= 12

    # Aermotor allows an 8 ft mill 175 ft with this cylinder, and the head is 242.
    assert "67.0 ft above the limit of 175.0 ft" in first
    assert "Repair it Repair it and add a pump Buy a wind pump Buy a solar pump" in first
    assert "Result Misses the target Meets the target Meets the target Recommended" in first
    assert "payback period" not in first

    tanks = re.search(r"Tank No tank [\d,]+ gal ([\d,]+) gal ([\d,]+) gal", first).groups()
    mill_gal, solar_gal = (int(tank.replace(",", "")) for tank in tanks)
    assert mill_gal % 250 == solar_gal % 250 == 0
    panel_wp, panels = re.search(
        r"Solar panel (\d+) Wp each\D+\d+\D+\d+ (\d+) incl", whole
    ).groups()
    solar = 1500 + 1.5 * int(panel_wp) * int(panels) + 300 + 200 * GALLON_M3 * solar_gal
    # A wheel of 12 ft sweeps 10.507 m².
    mill = 1500 + 700 * 10.507 + 300 + 200 * GALLON_M3 * mill_gal
    assert re.search(
        rf"Investment 1,200 USD \S+ USD {dollars(mill)} USD {dollars(solar)} USD", first
    )

    for line in (
        "Pump setting depth 239.8 ft",
        "Drop pipe Bore of 1¼ in 239.8 ft",
        f"Investment {dollars(solar)} ",
        "Old 8 ft mill needs a cylinder of 1¾ in with a stroke of 5½ in",
        "Windmill Aermotor 12 ft",
        "Tower 40.0 ft 1",
        f"Investment {dollars(mill)} ",
    ):
        assert line in whole
    pipes = {"2": "2", "2¼": "2½"}
    bore = re.search(r"Open-top cylinder Bore of (\S+) in, for a stroke of 11¼ in", whole)[1]
    assert f"Drop pipe Galvanised steel, {pipes[bore]} in" in whole


def test_a_report_in_us_units_has_the_choices_and_costs_that_recommend_gives(tmp_path):
    site, out = ranch_file(tmp_path, without='trade_sizes = "us"'), tmp_path / "ranch.pdf"
    assert 'trade_sizes = "us"' in us_report(site, out)
    printed = io.StringIO()
    call_command("recommend", site, "--catalogue", "--json", stdout=printed)
    found = json.loads(printed.getvalue())

    repaired, paired = found["mended"]
    assert (repaired["investment"], repaired["ranked"]) == (1200, False)
    assert [pump["option"] for pump in paired["pumps"]] == ["Old 8 ft mill", "Solar pump"]
    new = {system["name"]: system for system in found["systems"]}
    choices = repaired, paired, new["New mill"], new["Solar pump"]
    costs = " ".join(f"{dollars(system['investment'])} USD" for system in choices)
    page = poppler("pdftotext", out.read_bytes(), "-layout", "-l", "1", "-", "-").stdout.decode()
    assert f"Investment {costs}" in " ".join(page.split())


def courses(*options):
    found = recommend(*short_village(1, *options), explain=False)
    return {c.title: c for c in courses_of(Recommendation.from_json(found.to_json()))}


def test_a_sound_pump_is_kept_and_a_site_that_owns_none_is_not_asked():
    offered = courses(option("diesel", owned=True, rated_kw=3), "solar")
    assert (offered["Keep it"].system.name, offered["Buy a solar pump"].system.name) == (
        "diesel",
        "solar",
    )
    assert sum(course.recommended for course in offered.values()) == 1
    assert courses("diesel", "solar") == {}


def test_a_repair_without_a_price_is_marked():
    sizes = {"rotor_diameter_m": 2.4384, "cylinder_mm": 76.2, "stroke_mm": 180.975}
    for repair_cost, marked in ((None, True), (300, False)):
        old = option("wind", owned=True, repair_cost=repair_cost, **sizes)
        assert courses(old, "solar")["Repair it"].repair_unpriced is marked


def test_a_repair_is_listed_in_the_readers_language():
    kept = courses(option("diesel", owned=True, rated_kw=3, repair_cost=300), "solar")["Repair it"]
    with translation.override("fr"):
        assert "Réparation" in [row.name for row in order_rows(kept.system)]

from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.urls import reverse

from sizing.engine.catalogue import shipped_catalogue
from sizing.models.catalogue import CataloguePump, install_seed_catalogue
from tests.pages import text_of
from windwell.legacy.catalogue import seed_catalogue

ADD = "admin:sizing_cataloguepump_add"
TESTED = {
    "name": "<b>Tested</b> mill",
    "source": "Our own field test",
    "type": "classical-deep-well",
    "rotor_diameter_m": "3,5",
    "towers_m": "9",
    "strokes_mm": "150; 200",
    "cylinders_mm": "50\t75",
}


def test_the_seed_is_stored_whole_and_anybody_signed_in_reads_it(world):
    assert {pump.entry for pump in CataloguePump.objects.all()} == set(
        shipped_catalogue(prototypes=True)
    )
    text = text_of(world.client("stranger").get(reverse("catalogue"), {"prototypes": 1}))
    assert all(
        entry.name in text and entry.source in text for entry in shipped_catalogue(prototypes=True)
    )
    assert "Edit the catalogue" not in text


def test_staff_add_and_edit_an_entry(world):
    staff = world.client("staff")
    curve = {"curve": "3; 0,2\n8; 1,5", "curve_head_m": "20"}
    assert staff.post(reverse(ADD), TESTED | curve).status_code == 302
    pump = CataloguePump.objects.get(source=TESTED["source"])
    assert (pump.rotor_diameter_m, pump.towers_m, pump.cylinders_mm) == (3.5, [9], [50, 75])
    response = world.client("viewer").get(reverse("catalogue"))
    assert b"<b>Tested" not in response.content
    assert "8.0 m/s: 1.5 m³/h" in text_of(response)

    url = reverse("admin:sizing_cataloguepump_change", args=[pump.pk])
    assert b'value="150; 200"' in staff.get(url).content
    assert staff.post(url, TESTED | {"seen_version": pump.version}).status_code == 302
    late = staff.post(url, TESTED | {"seen_version": pump.version, "towers_m": "12"})
    assert "Somebody else changed" in text_of(late)
    pump.refresh_from_db()
    assert (pump.curve, pump.towers_m) == (None, [9])


@pytest.mark.parametrize(
    ("typed", "field", "message"),
    [
        ({"source": ""}, "source", "required"),
        ({"strokes_mm": ""}, "strokes_mm", "needs its strokes"),
        ({"cylinders_mm": "50;" * 19 + "5"}, "cylinders_mm", "at least 10"),
        ({"rated_speed_m_s": "9", "cut_out_m_s": "8"}, "cut_out_m_s", "below the rated"),
        ({"curve": "3; 1\n8; 2"}, "curve_head_m", "both the measured curve and"),
        ({"curve": "3; 1\n80; 2", "curve_head_m": "20"}, "curve", "at most 60"),
        ({"name": "Aermotor 8 ft"}, "name", "Another entry"),
    ],
)
def test_an_entry_that_the_engine_would_refuse_is_not_saved(world, typed, field, message):
    response = world.client("staff").post(reverse(ADD), TESTED | typed)
    assert message in " ".join(response.context["adminform"].form.errors[field])
    assert CataloguePump.objects.count() == len(shipped_catalogue(prototypes=True))


def test_an_emptied_catalogue_is_not_seeded_again(world, owner):
    every = list(CataloguePump.objects.values_list("pk", flat=True))
    action = {"action": "delete_selected", "post": "yes", "_selected_action": every}
    world.client("staff").post(reverse("admin:sizing_cataloguepump_changelist"), action)
    install_seed_catalogue()
    assert "The catalogue is empty" in text_of(owner.get(reverse("catalogue")))


def test_staff_alone_restore_what_they_deleted(world):
    staff, pump = world.client("staff"), CataloguePump.objects.get(name="Aermotor 8 ft")
    staff.post(reverse("admin:sizing_cataloguepump_delete", args=[pump.pk]), {"post": "yes"})
    restore = reverse("undelete", args=["cataloguepump", pump.code])
    assert restore in staff.get(reverse("catalogue")).text
    assert world.client("administrator").post(restore).status_code == 404
    staff.post(restore)
    assert CataloguePump.objects.alive().filter(pk=pump.pk).exists()


def test_an_upgrade_brings_the_new_mills_and_keeps_what_staff_did(db):
    rows = CataloguePump.objects
    rows.all().delete()
    rows.bulk_create(
        CataloguePump(**CataloguePump.values_from(entry) | {"prototype": False, "make": ""})
        for entry in seed_catalogue()[:16]
    )
    rows.filter(name="WEU I").update(name="Our WEU", towers_m=[7], version=1)
    rows.filter(name="Classical 8 ft (generic)").update(towers_m=[8], version=1)
    rows.get(name="Cretan").soft_delete()
    rows.create(name="Aermotor 6 ft", source="Ours", rotor_diameter_m=2, towers_m=[5], version=1)

    migration = import_module("sizing.migrations.0008_makes_and_prototypes")
    migration.mark_shipped(apps, SimpleNamespace(connection=connection))
    install_seed_catalogue()
    install_seed_catalogue()
    sold = [row.name for row in rows.alive().filter(prototype=False)]
    new = [f"Aermotor {feet} ft" for feet in range(6, 17, 2)]
    new += ["Kijito 24 ft", "Southern Cross 25 ft"]
    assert sorted(sold) == sorted([*new, "Classical 8 ft (generic)"])
    prototypes = {row.name: row.towers_m for row in rows.alive().filter(prototype=True)}
    # Seven of 1984, and the seven generic mills that nobody edited.
    assert (len(prototypes), prototypes["Our WEU"]) == (14, [7])
    assert rows.get(name="Aermotor 6 ft").source == "Ours"

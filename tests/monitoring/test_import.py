"""A spreadsheet's readings into a logbook, from the preview to the undo."""

from datetime import datetime

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from common.engine import limits
from common.spreadsheets import write_xlsx
from monitoring.installations.stored import history_of
from monitoring.logbooks import logbook
from projects.models.imports import Import
from tests.imports import press, send, undo_page
from tests.monitoring import pumps
from tests.pages import submit, text_of

HEAD = "date,time,pumped_m3\n"
WEEKS = "2020-01-13,09:00,100\n2020-01-20,09:00,200\n2020-01-27,09:00,300\n"
FOURTH = "2020-02-03,09:00,400\n"
LEVELS = "date,time,pumped_m3,%s\n2020-01-13,09:00,100,21\n2020-01-20,09:00,200,22\n"


@pytest.fixture
def pump(world):
    return pumps.install(world)


def preview(client, pump, content, **fields):
    return send(client, reverse("readings-import", args=[pump.code]), content, "log.csv", **fields)


def take(client, pump, content, **fields):
    return press(client, preview(client, pump, content, **fields), "import")


def undo(client, held=None):
    return press(client, undo_page(client, held), "undo")


def part(page, selector):
    found = BeautifulSoup(page.content, "html.parser").select_one(selector)
    return found and " ".join(found.get_text(" ").split())


def logged(pump, key="pumped_m3"):
    return list(pump.readings.alive().values_list(key, flat=True))


def correct(client, pump, pumped_m3, /, **typed):
    url = pump.readings.alive().get(pumped_m3=pumped_m3).correcting_url
    assert submit(client, url, reason="Misread", **typed).status_code == 302


def test_the_preview_shows_each_value_and_saves_nothing(owner, pump):
    page = preview(owner, pump, "date,Pumped (litres),Pressure\n14.03.2020,2500,3")
    assert "2 2020-03-14 12:00 2.5 m³" in part(page, "#new")
    assert "were not recognised, so they are ignored: Pressure" in text_of(page)
    assert not pump.readings.exists()
    assert "Readings added: 1." in text_of(press(owner, page, "import"))
    press(owner, page, "import")
    assert logged(pump) == [2.5]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2020-02-03,09:00,lots", "Row 5, pumped_m3"),
        ("2020-01-27,09:00,301", "Row 5, date: An earlier row has the same time"),
        ("2019-02-03,09:00,1", "Row 5, date: The pump was not installed until"),
    ],
)
def test_one_faulty_row_stops_them_all(owner, pump, row, words):
    page = preview(owner, pump, HEAD + WEEKS + row)
    assert words in part(page, "#faults")
    assert not part(page, "button[name=import]")
    owner.post(page.request["PATH_INFO"], {"import": Import.objects.get().preview["digest"]})
    assert not pump.readings.exists()


def test_a_file_without_the_headings_or_room_is_refused_whole(owner, pump, monkeypatch):
    assert "must also include these headings: date" in text_of(preview(owner, pump, "a,b\n1,2"))
    monkeypatch.setattr(limits, "LOGBOOK_ENTRIES", 2)
    assert "contain at most 2 entries" in text_of(preview(owner, pump, HEAD + WEEKS))


def test_a_doubt_is_shown_once_and_marked_in_the_logbook(owner, pump):
    content = HEAD + WEEKS.replace("200", "20")
    page = preview(owner, pump, content)
    assert "Row 3, pumped_m3: 20 is less than the 100" in part(page, "#doubts")
    assert "Doubtful" in text_of(press(owner, page, "import"))
    assert not part(preview(owner, pump, content + FOURTH), "#doubts")


def test_a_growing_file_leaves_corrections_and_withdrawals_as_they_are(owner, pump):
    take(owner, pump, HEAD + WEEKS)
    correct(owner, pump, 100, pumped_m3="110")
    correct(owner, pump, 200, withdraw="on")
    correct(owner, pump, 300, at="2020-01-28T09:00")
    page = preview(owner, pump, HEAD + WEEKS + FOURTH)
    left_out = part(page, "#left-out")
    assert "100 m³ in the file, 110 m³ in the logbook" in left_out
    assert "Row 3, 2020-01-20 09:00. This reading was withdrawn" in left_out
    assert "2020-01-27 09:00 in the file, 2020-01-28 09:00 in the logbook" in left_out
    assert "Readings added: 1." in text_of(press(owner, page, "import"))
    assert logged(pump) == [110, 300, 400]


def test_a_row_that_disagrees_is_named_and_blocks_nothing(owner, pump):
    take(owner, pump, HEAD + WEEKS)
    page = preview(owner, pump, HEAD + WEEKS.replace("200", "250") + FOURTH)
    assert "250 m³ in the file, 200 m³ in the logbook" in part(page, "#left-out")
    press(owner, page, "import")
    assert logged(pump) == [100, 200, 300, 400]


def test_another_reading_may_have_the_time_of_a_withdrawn_one(owner, pump):
    take(owner, pump, HEAD + WEEKS)
    correct(owner, pump, 200, withdraw="on")
    take(owner, pump, HEAD + WEEKS.replace("200", "250"))
    assert logged(pump) == [100, 250, 300]
    assert "nothing to import" in text_of(preview(owner, pump, HEAD + WEEKS))


def test_a_mended_heading_completes_the_readings_but_not_a_withdrawn_one(owner, pump):
    take(owner, pump, LEVELS % "Depth")
    correct(owner, pump, 200, withdraw="on")
    page = preview(owner, pump, LEVELS % "water_level_m")
    assert "Water level: 21 m in the file, nothing in the logbook" in part(page, "#completed")
    press(owner, page, "import")
    assert logged(pump, "water_level_m") == [21]
    assert pump.corrections.last().reason == "Imported from “log.csv”"


def test_what_a_file_leaves_out_changes_nothing_and_an_emptied_value_stays_empty(owner, pump):
    take(owner, pump, LEVELS % "water_level_m")
    take(owner, pump, HEAD + WEEKS)
    assert logged(pump, "water_level_m") == [21, 22, None]
    correct(owner, pump, 200, water_level_m="")
    assert "nothing to import" in text_of(preview(owner, pump, LEVELS % "water_level_m"))


def test_a_reading_is_not_doubled_when_its_time_is_given_or_left_out(owner, pump):
    take(owner, pump, (HEAD + WEEKS).replace("time", "Heure"))
    take(owner, pump, HEAD + WEEKS + FOURTH)
    assert logged(pump) == [100, 200, 300, 400]
    assert "nothing to import" in text_of(preview(owner, pump, "date,pumped_m3\n2020-02-03,400"))
    take(owner, pump, HEAD + "2020-01-27,12:00,300\n2020-01-27,18:00,300")
    assert logged(pump) == [100, 200, 300, 300, 400]


@pytest.mark.parametrize("change", ["added", "corrected", "doubted"])
def test_a_change_since_the_preview_shows_it_again(owner, pump, change):
    take(owner, pump, HEAD + WEEKS)
    page = preview(owner, pump, HEAD + WEEKS + FOURTH)
    if change == "corrected":
        correct(owner, pump, 100, water_level_m="21")
    else:
        typed = pumps.reading(28 if change == "added" else 27, pumped_m3=410)
        logbook.add_readings(pump, [typed], None)
    assert "Check the new preview" in part(press(owner, page, "import"), "#outdated")
    assert 400 not in logged(pump)


def test_an_undo_takes_back_additions_and_completions_and_keeps_later_work(world, owner, pump):
    logbook.add_readings(pump, [pumps.reading(7, pumped_m3=100)], None)
    content = LEVELS % "water_level_m" + "2020-01-27,09:00,300,23"
    assert "Undo" in part(take(owner, pump, content), "#imports")
    correct(owner, pump, 300, pumped_m3="310")
    page = undo_page(owner)
    assert "2020-01-13 09:00 loses the values" in part(page, "#undone")
    assert "2020-01-20 09:00 is removed" in part(page, "#undone")
    assert "2020-01-27 09:00 was changed after the import" in part(page, "#later")
    assert text_of(press(owner, page, "undo")).count("Corrected") == 1
    assert (logged(pump), logged(pump, "water_level_m")) == ([100, 310], [None, 23])
    history = text_of(owner.get(reverse("activity", args=[world.project.code])))
    assert "logbook of “Flamengos”. Readings added: 2. Completed: 1." in history
    assert "Undid the import of “log.csv”" in history
    take(owner, pump, content)
    assert (logged(pump), logged(pump, "water_level_m")) == ([100, 200, 310], [21, 22, 23])


def test_two_imports_are_undone_in_turn(owner, pump):
    take(owner, pump, HEAD + WEEKS)
    take(owner, pump, LEVELS % "water_level_m")
    for held in Import.objects.order_by("-pk"):
        undo(owner, held)
    assert not pump.readings.exists()


def test_a_correction_since_the_undo_was_shown_shows_it_again(owner, pump):
    take(owner, pump, HEAD + WEEKS)
    page = undo_page(owner)
    correct(owner, pump, 300, pumped_m3="310")
    assert part(press(owner, page, "undo"), "#outdated")
    assert logged(pump) == [100, 200, 310]


def test_the_field_role_imports_a_workbook_and_undoes_only_its_own(world, owner, pump):
    field = world.client("field")
    take(owner, pump, HEAD + FOURTH)
    assert undo_page(field).status_code == 404
    rows = [["date", "rotor_turns"], *([datetime(2020, 3, 1, 9, 10 * n), 90 * n] for n in (1, 2))]
    take(field, pump, write_xlsx({"Test": rows}), short_test="on")
    (period,) = history_of(pump).short.periods_of("rotor_turns")
    assert period.rotor_turns == 90
    undo(field)
    assert logged(pump) == [400]

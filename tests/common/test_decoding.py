import pytest

from common.spreadsheets import Column, read_table
from common.spreadsheets.decoding import UNICODE, decode
from exchange.engine.sitefile import EXAMPLES_DIR, parse_site
from sizing.readers.text import as_text

WESTERN = ["École", "Bogotá", "Cañón", "Conceição", "Puits à Dori", "Piauí", "Tomé", "m³", "°C"]
NAMES = [
    *(("cp1252", name) for name in WESTERN),
    ("cp1251", "Скорость ветра"),
    ("cp1256", "سرعة الرياح"),
    ("gb18030", "风速"),
    ("cp932", "平均風速"),
    ("cp949", "평균 풍속"),
    *((encoding, "Thiès 风速") for encoding in UNICODE),
]
DIGITS = "2024-01-31 00:00,3.4\n"


@pytest.mark.parametrize(("encoding", "name"), NAMES)
def test_one_name_is_read_wherever_it_stands(encoding, name):
    for text in (f"time,{name}\n{DIGITS * 300}", f"time,speed\n{DIGITS * 12_000}{name}"):
        assert decode(text.encode(encoding))[0] == text


@pytest.mark.parametrize(("encoding", "name"), NAMES)
def test_every_reader_gets_the_same_text(encoding, name):
    sheet = f"name,depth\r\n{name},12\r\n".encode(encoding)
    table = read_table(sheet, [Column("name"), Column("depth")], 1000, 10)
    assert table.rows[0].values["name"] == name
    assert [note.code for note in table.notes] == ["encoding-guessed"] * (encoding not in UNICODE)
    assert as_text(sheet).decode() == f"name,depth\n{name},12\n"
    site = (EXAMPLES_DIR / "flamengos.toml").read_text("ascii", "ignore")
    assert name in parse_site(site.replace('name = "', f'name = "{name} ', 1).encode(encoding)).name


def test_a_loggers_padding_does_not_hide_the_encoding():
    text = f"Température,Vitesse\n{DIGITS * 5}"
    assert as_text(text.encode("cp1252") + bytes(2000)).decode() == text


def test_the_first_releases_test_for_wide_text_still_answers():
    with pytest.warns(DeprecationWarning, match="has moved to windwell.legacy.decoding"):
        from common.spreadsheets.decoding import wide_encoding
    found = [
        wide_encoding("name,depth\n".encode(each)) for each in ("utf-16", "utf-16-be", "utf-8")
    ]
    assert found == ["utf-16", "utf-16-be", None]

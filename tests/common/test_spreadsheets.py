import datetime
import io
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from common.spreadsheets import Column, read_table, write_csv, write_xlsx

COLUMNS = [Column("name", required=True), Column("price", "number", True), Column("date", "date")]
CLEAN = "name,price,date\nSão,1234.5,2025-03-04\nB,1.125,2025-09-30\n"
VALUES = [
    {"name": "São", "price": Decimal("1234.5"), "date": datetime.date(2025, 3, 4)},
    {"name": "B", "price": Decimal("1.125"), "date": datetime.date(2025, 9, 30)},
]


def read(content):
    return read_table(content.encode() if isinstance(content, str) else content, COLUMNS, 50_000, 5)


def workbook(*rows, number_format="General"):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.active["B2"].number_format = number_format
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r").replace("1234.5", "１２３４．５"),
        'sep=;\nOur "prices\n\n NAME ;Price;Date;\nSão;1.234,5;04.03.2025;\n;;\nB;1,125;30.09.25',
        'name,price,date\n"São" ,"$1,234.50",3/4/2025 0:00\nB,1.125,9/30/2025\n',
        "date\tname\tprice\n4 Mar 2025\tSão\t1 234,5\n45930\tB\t1,125\n",
        "name;price;date\nSão;1234,5;4 de março de 2025\nB;1,125;30 sept. 2025\n```",
        write_xlsx({"Notes": [["x"]], "P": [["name", "price", "date"], *map(dict.values, VALUES)]}),
    ],
    ids=range(10),
)
def test_a_table_as_people_save_it_reads_like_a_clean_one(content):
    assert [row.values for row in read(content).rows] == VALUES


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("name;price\nA;1.234", "ambiguous-number"),
        ('name,price\nA,"1,234"', "ambiguous-number"),
        ("name,price,date\nA,1,01/02/2025", "ambiguous-date"),
        ("name,price,date\nA,1,2025-02-30", "not-a-date"),
        ("name,price\nA,1,5", "extra-cells"),
        ("name,price\nA,inf", "not-a-number"),
        ("name,price\nA,#DIV/0!", "not-a-number"),
    ],
)
def test_a_doubtful_cell_is_a_problem_of_its_row(content, code):
    (row,) = read(content).rows
    assert (row.line, [message.code for _, message in row.problems]) == (2, [code])


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("", "empty"),
        ("name,cost\nA,1", "no-headings"),
        ("name,price,Price\nA,1,2", "same-heading"),
        ('name,price\n"A,1\nB,2\n', "broken-row"),
        ("name,price\n" + "A,1\n" * 6, "too-many-rows"),
        ("x" * 50_001, "too-large"),
        (write_xlsx({"A": [["x" * 30_000]] * 30}), "too-large"),
        (workbook(["name", "price"], ["A", "=1+1"]), "uncalculated"),
        (workbook(["name", "price"], ["A", 1])[:-200], "workbook-damaged"),
    ],
    ids=range(9),
)
def test_a_fault_of_the_whole_file_is_refused(content, code):
    with pytest.raises(InputError) as refused:
        read(content)
    assert refused.value.problems[0].message.code == code


def test_words_beside_a_number_neither_change_it_nor_cast_doubt_on_the_others():
    rows = read("name;price\nA;2,5\nB;14,237\nC;Rs.500\nD;voir p. 3").rows
    assert [row.values.get("price") for row in rows] == [2.5, Decimal("14.237"), 500, None]
    assert rows[2].units == {"price": "Rs."}


def test_a_percentage_is_read_as_it_is_shown():
    (row,) = read(workbook(["name", "price"], ["A", 0.025], number_format="0.0%")).rows
    assert (row.values["price"], row.units["price"]) == (Decimal("2.5"), "%")


@given(st.text("=+-@'\",;a1", min_size=1, max_size=8))
def test_text_never_becomes_a_formula_and_comes_back(text):
    rows = [["name", "price"], [text, -1]]
    csv, xlsx = write_csv(rows), write_xlsx({"a/b": rows})
    assert csv.splitlines()[1].removeprefix(b'"')[:1] not in b"=+-@"
    assert openpyxl.load_workbook(io.BytesIO(xlsx)).active["A2"].data_type == "s"
    for content in (csv, xlsx):
        assert read(content).rows[0].values == {"name": text, "price": -1}


def test_a_heading_is_known_without_its_accents():
    columns = [Column("unit", aliases=["Unité"]), Column("price", aliases=["Preco"])]
    (row,) = read_table("UNITE;Preço\nm;2\n".encode(), columns, 100, 1).rows
    assert row.values == {"unit": "m", "price": "2"}

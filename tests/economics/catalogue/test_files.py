"""Spreadsheets of mills as people write them."""

import pytest

from economics.prices.catalogue.files import read_mills, read_sheet

HEADINGS = "name,rotor_diameter_ft,price,cylinder_in,stroke_in,greatest_lift_ft,flow_m3_per_hour"
ROW = "Heron,10,4500,2,10,200,1"


def mills(*rows):
    return read_mills(read_sheet("\n".join([HEADINGS, *rows]).encode()))


@pytest.mark.parametrize("units", [",ft,$,in,in,ft,m³/h", ",(feet),USD,inches,[in],ft,m3/h"])
def test_a_line_of_units_is_left_out(units):
    (mill,) = mills(units, ROW)
    assert (mill.faults, mill.values["rotor_diameter_m"]) == ([], 3.048)


def test_a_line_of_other_units_is_refused():
    assert mills(",m,$,in,in,ft,m³/h", ROW)[0].faults[0].column == "rotor_diameter_ft"


def test_rows_without_any_name_are_told_so():
    (mill,) = mills(",10,4500,2,10,200,1", ",12,5500,2,12,300,1")
    assert [(fault.line, fault.column) for fault in mill.faults] == [(2, "name")]

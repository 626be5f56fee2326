from django.utils import translation

from common.charts import Axis, Chart, Series
from common.charts.tables import tables


def first_column(*stamps):
    series = Series("Tank", list(stamps), [1] * len(stamps))
    return tables(Chart("Level", Axis(kind="date"), Axis(), [series]))[0].columns[0]


def test_a_charts_table_writes_times_as_the_reader_does():
    assert first_column("2025-01-06T09:00:00", "2025-01-07 00") == [
        "Jan. 6, 2025 09:00",
        "Jan. 7, 2025 00:00",
    ]
    with translation.override("fr"):
        assert first_column("2025-01-06") == ["6 janvier 2025"]

import numpy as np
import pytest

from common.engine.messages import InputError
from sizing.engine.analysis.long_term import correct
from tests.wind import series, weather

STATION = weather(730)


def test_a_windy_season_is_brought_back_to_the_long_term():
    station = STATION.copy()
    station[: 24 * 90] *= 1.5
    data, link = correct(series({20.0: 1.2 * station[: 24 * 90]}), series(station))
    assert (link.overlap_days, link.ratio, link.correlation) == pytest.approx((90, 1.2, 1))
    assert data.mean_m_s() == pytest.approx(1.2 * station.mean())
    assert (data.lowest().height_m, data.measured, data.times.size) == (20, False, 24 * 730)


def test_clocks_are_aligned_and_a_daily_station_serves():
    site = series(0.8 * STATION[: 24 * 70], "2021-01-01T09:00", utc_offset_hours=9.0)
    _, link = correct(site, series(STATION.reshape(-1, 24).mean(1), step_s=86_400))
    assert (link.overlap_days, link.ratio, link.correlation) == pytest.approx((70, 0.8, 1))


def test_a_stuck_sensor_and_a_dead_height_stay_out_of_the_correction():
    low = STATION[: 24 * 90].copy()
    low[240:480] = 0
    data, link = correct(series({10.0: low, 30.0: weather(90, seed=5)}), series(STATION))
    assert (link.overlap_days, link.ratio) == pytest.approx((80, 1))
    assert [channel.height_m for channel in data.channels] == [10]
    assert "“Wind at 30 m” is not used" in str(data.notes[-1])


@pytest.mark.parametrize(
    ("site", "station", "cause"),
    [
        (series(STATION[: 24 * 59]), series(STATION), "overlap for 59 days"),
        (series(weather(90), "2030-01-01"), series(STATION), "overlap for 0 days"),
        (
            series(weather(90, seed=7)),
            series(STATION),
            "too different from the weather at the site",
        ),
        (series(np.tile([4, 5], 12 * 90)), series(STATION), "daily means is 0,"),
        (series(STATION[: 24 * 90]), series(STATION[: 24 * 200]), "has only 200 days"),
        (series(STATION[: 24 * 90]), series(STATION, typical_year=True), "real dates"),
    ],
)
def test_a_poor_overlap_is_refused(site, station, cause):
    with pytest.raises(InputError, match=cause):
        correct(site, station)

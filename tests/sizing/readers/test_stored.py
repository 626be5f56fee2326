"""Bytes that a database already holds. Never write these again: they must stay readable."""

import base64

import numpy as np
import pytest

from common.engine.messages import InputError
from sizing.engine.record import WindData

SERIES_VERSION_1 = base64.b64decode(
    "V1dJTkQBeJxdUc2O0zAQjngAtI9gWSCBlIY0WwrktAfgjARihaqV5SaTxKp/KnvcUlXVcuapeBQegyPjJBKovoznm29m"
    "vpnZPMmyM5caFcYWhOH1clWWRZnzZpDWgg683px5qzw0qJwVLfSELKu3+eohJzygV9uYQolJ0ACqHzBVslHrnGu5Bc1r"
    "fq9sy8IeoOU5H60wIuW8W1OpC2V2zhuJRP3w6Z44ynvZKmkbEEdhKmKWY88dFSISKgMigFcQeOoyTzDqW1TL4jWBzvb/"
    "ocs3RUWoARmiJxmzQOsQko4NP1LlRbQKF42zB7BpKqr9OYkNTHpgKHdgGTq2BaYse/4isV+GnMnAVGAxRKlTAAfypnkK"
    "np95opFm8ypwmnTuNLjoF2BbZXvq8oXmCcxIv6NsYIQz1zGQzUAFEfxBampD6BFIiHEHaJMQhYEFlH7sc3mg/XgX+8FC"
    "CP9uQIRxlpq/9yf2kZaVboCwTwe4XZd0bgSzBy+RNiMaOruKaSe31bjytOvkrleTe9qrRmpxAul5jT5CziM2wnVdABRp"
    "LmJXRXnJxvftbjS//GSzP4+TVbP/bLarq3hx9/vn9zr9bp5OyLWd35x3c5XPJ//H19l2V/Es+wuTDNrf"
)
CLASSES_VERSION_1 = base64.b64decode(
    "V1dJTkQBeJx9UctOwzAQjPgCjhyLzyFKWwpSLgUJcUbiwAFVlhtvEqt+RPZaVVX1H/kEPoXNi5YLuYx2Mjuzu769SpIj"
    "ExoVRgncsMJGrVNWNsJa0IEVn0cmlYcSlbNcQj0ppAro1TZ2/CADWUPghndVnt5vUlYpH5AHanZ+6M2zPGWNiz5MPsZZ"
    "bKZilIZGeOhsVg+9z2+9XKRLqvdAwVpzMaQNvRO5G4gT6RpQdYPdVss+WIstaFaw9xZAMvLt8HfifNP1VM4bgST6eA5v"
    "swzFloTKeyGVsCXwPTeLKXKnrCTl5SlYlzJes9/4bjHPVkQ6W1+w88dsQawBEaKnWUZD67Dfk+bwLtaNhRDOjxJQ9BEF"
    "e/GH2SvldDsgtOcjIJgWvEAy5SW9n4rnX8rAtChVh1aVQvMDCM+KSugAKYtYcldVAZBfvNEp+fs9DXA94s2IX+sBv9f/"
    "1xMmyQ9H88MD"
)


def test_series():
    record = WindData.from_bytes(SERIES_VERSION_1)
    assert (record.station, record.utc_offset_hours, record.typical_year) == ("Dry Flat", 2, True)
    assert record.times[-1] == np.datetime64("2001-02-01T01:00")
    np.testing.assert_equal(record.lowest().speed_m_s, [2, 4, np.nan, 9])
    np.testing.assert_equal(record.irradiance_w_m2, [100, 300, np.nan, 200])


def test_distribution():
    (classes,) = WindData.from_bytes(CLASSES_VERSION_1).lowest().distributions
    assert list(classes.shares) == [0.25, 0.5, 0.25]
    assert list(classes.sector_shares) == [0.5, 0.25, 0.25, 0]


@pytest.mark.parametrize(
    ("stored", "cause"),
    [(SERIES_VERSION_1[:-9], "damaged"), (b"", "damaged"), (b"WWIND\x02", "newer")],
    ids=["cut", "empty", "newer"],
)
def test_unreadable(stored, cause):
    with pytest.raises(InputError, match=cause):
        WindData.from_bytes(stored)

import pytest

from tests import services

SITES, A_CHUNK = 130, 100
STARTER_DIESEL_USD, KES_PER_USD = 1.33, 129


def test_a_move_reaches_every_site_through_a_cancel_and_a_crash(tmp_path):
    with services.migrated_postgres() as database, services.redis_server(tmp_path) as broker:
        env = services.environment(
            tmp_path, DATABASE_URL=database, BROKER_URL=broker, WINDWELL_JOB_LEASE_SECONDS="3"
        )
        seen = services.inside("tests.workers.repricing:move", SITES, env=env)
    behind, page = seen["cancelled"]
    assert behind == seen["crashed"] == SITES - A_CHUNK
    assert "30 sites still show the project’s earlier prices" in page
    assert seen["ended"] == (0, ["cancelled", "done"])
    assert [(*price, sites) for price, sites in seen["prices"].items()] == [
        ("KES", pytest.approx(STARTER_DIESEL_USD * KES_PER_USD), SITES)
    ]

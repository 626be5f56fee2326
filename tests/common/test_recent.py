from common.engine.recent import keep_recent


def test_what_was_used_longest_ago_is_forgotten_first():
    store = {}
    for key in "abac":
        assert keep_recent(store, key, key.upper(), most=2) == key.upper()
    assert store == {"a": "A", "c": "C"}

"""The key that an installation makes for itself."""

import errno
import os

import pytest

from config.secret import stored_secret_key


def no_links(*_):
    """As on the FAT and exFAT of memory sticks, and on some network drives."""
    raise OSError(errno.EPERM, "Operation not permitted")


@pytest.mark.parametrize("link", [os.link, no_links])
def test_it_is_made_once_and_leaves_no_other_file(link, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", link)
    key = stored_secret_key(tmp_path)
    assert len(key) > 50
    assert stored_secret_key(tmp_path) == key
    assert [path.name for path in tmp_path.iterdir()] == ["secret-key"]


@pytest.mark.parametrize("link", [os.link, no_links])
def test_the_key_of_a_process_that_was_quicker_stands(link, tmp_path, monkeypatch):
    def overtaken(draft, path):
        path.write_text("the other's key")
        link(draft, path)

    monkeypatch.setattr(os, "link", overtaken)
    assert stored_secret_key(tmp_path) == "the other's key"

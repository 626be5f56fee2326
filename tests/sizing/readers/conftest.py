import io
from pathlib import Path

import pytest

from common.engine.messages import InputError
from sizing.readers import Ambiguous, Choices, read_wind


@pytest.fixture(scope="session")
def samples():
    """Invented values in each format's layout."""
    return Path(__file__).parent / "samples"


@pytest.fixture(scope="session")
def read():
    def read(content, **choices):
        data = content.encode() if isinstance(content, str) else content
        return read_wind(io.BytesIO(data), Choices(**choices))

    return read


@pytest.fixture(scope="session")
def refused(read):
    """The message that refuses some content."""

    def refused(content, **choices):
        with pytest.raises(InputError) as caught:
            read(content, **choices)
        assert not isinstance(caught.value, Ambiguous)
        return caught.value.problems[0].message

    return refused


@pytest.fixture(scope="session")
def asked(read):
    """The possible answers to each question that some content brings up."""

    def asked(content, **choices):
        with pytest.raises(Ambiguous) as caught:
            read(content, **choices)
        return {q.choice: [answer.value for answer in q.answers] for q in caught.value.questions}

    return asked

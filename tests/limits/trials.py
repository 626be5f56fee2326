"""What every trial of a limit does: run under the memory cap, and see a refusal store nothing."""

import functools
import json
import os
import tempfile
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT

from common.engine import limits
from tests.limits.capped import capped
from tests.pages import text_of

_BOOKKEEPING = ("projects.Tally", "projects.Installation", "sessions.Session")


def trial(*names):
    """Marks a test as the trial of these limits, and runs it in a capped process."""

    def decorate(test):
        @functools.wraps(test)
        def run(**fixtures):
            if failure := capped(lambda: test(**fixtures)).failure:
                pytest.fail(failure, pytrace=False)

        run.tried = names
        return run

    return decorate


def _rows():
    models = (model for model in apps.get_models() if model._meta.label not in _BOOKKEEPING)
    return {model._meta.label: model._base_manager.count() for model in models}


@contextmanager
def storing_nothing(but=()):
    before = _rows()
    yield
    grown = {name for name, count in _rows().items() if count != before[name]}
    assert grown <= set(but), grown


def refused(send, words, but=()):
    """`send` makes a request. Its answer has these words, and only the tables in `but` grow."""
    with storing_nothing(but):
        response = send()
    if "json" in response["Content-Type"]:
        said = json.dumps(response.json(), ensure_ascii=False)
    else:
        said = text_of(response)
    assert words in said, said[:1500]
    return response


def mb(size):
    return f"{size // limits.MB:,} MB"


def upload(client, url, content, field="file", **typed):
    return client.post(url, {field: SimpleUploadedFile("a", content), **typed}, follow=True)


def upload_from_disk(client, url, write, field="file", **typed):
    """The body comes from a file, so the memory that is used is all the product's."""
    start = f'--{BOUNDARY}\r\nContent-Disposition: form-data; name="{{}}"{{}}\r\n\r\n'
    with tempfile.TemporaryFile() as body:
        for name, value in typed.items():
            body.write(f"{start.format(name, '')}{value}\r\n".encode())
        body.write(start.format(field, '; filename="a"').encode())
        write(body)
        body.write(f"\r\n--{BOUNDARY}--\r\n".encode())
        stated = {"CONTENT_TYPE": MULTIPART_CONTENT, "wsgi.input": body}
        stated["CONTENT_LENGTH"] = str(body.tell())
        body.seek(0)
        return client.request(REQUEST_METHOD="POST", PATH_INFO=url, **stated)


def upload_zeros(client, url, size, field="file"):
    return upload_from_disk(client, url, lambda body: body.seek(size, os.SEEK_CUR), field)


def fill(rows, count, **varied):
    """Copy the first of the `rows` until there are `count`. `varied` gives each copy's values."""
    first = rows.first()
    same = {
        field.attname: getattr(first, field.attname)
        for field in first._meta.concrete_fields
        if field.name not in ("id", "code")
    }
    rows.model.objects.bulk_create(
        rows.model(**same | {name: value(number) for name, value in varied.items()})
        for number in range(count - rows.count())
    )

"""Commands that the browser tests run in their server's installation."""

import json
from io import StringIO

from django.core.management import call_command


def _printed(*command):
    call_command(*command, stdout=(said := StringIO()))
    return " ".join(said.getvalue().split())


def recommend(site_file):
    """Return the command's JSON and its text. In one process, the hours are simulated once."""
    return json.loads(_printed("recommend", site_file, "--json")), _printed("recommend", site_file)

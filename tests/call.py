"""The process of `services.inside`: it calls one function and stores what that returns."""

import gc
import pickle
import pkgutil
import sys
from pathlib import Path

import django
from django.db import connections

if __name__ == "__main__":
    gc.set_threshold(50_000)  # As in config/wsgi.py.
    django.setup()
    answer, function, *arguments = sys.argv[1:]
    Path(answer).write_bytes(pickle.dumps(pkgutil.resolve_name(function)(*arguments)))
    # Closing moves SQLite's log into the file that tests copy. Freezing makes the exit quick.
    connections.close_all()
    gc.freeze()

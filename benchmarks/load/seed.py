"""Fills the database that the environment names: `python -m benchmarks.load.seed SITES`."""

import os
import sys
from pathlib import Path

import django

from benchmarks.installation import Owner, workers


def main(sites: int) -> None:
    django.setup()
    from django.test.utils import setup_test_environment

    owner = Owner("owner")
    setup_test_environment()
    with workers(Path(os.environ["WINDWELL_DATA_DIR"]), 2):
        owner.import_sites(sites)


if __name__ == "__main__":
    main(int(sys.argv[1]))

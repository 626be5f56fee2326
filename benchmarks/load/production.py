"""The production settings, with one route more."""

from config.production import *  # noqa: F403

ROOT_URLCONF = "benchmarks.load.urls"

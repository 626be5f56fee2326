"""A whole installation in one file, whatever its database. docs/deployment.md describes it."""

from django.db import connection


class BackupError(Exception):
    """Why a backup or a restore was not made, in words for the operator."""


def database() -> str:
    """Which one is meant depends on the environment, and a scheduler's may not be the server's."""
    return f"the {connection.display_name} database {connection.settings_dict['NAME']}"

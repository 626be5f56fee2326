"""Backup and restore of a whole installation, in one file that suits either database.

docs/deployment.md describes it.
"""

from django.db import connection


class BackupError(Exception):
    """The reason why a backup or a restore failed, worded for the operator."""


def database() -> str:
    """Describe the database that is in use, for the operator.

    It depends on the environment, and a scheduler's environment may differ from the server's.
    """
    return f"the {connection.display_name} database {connection.settings_dict['NAME']}"

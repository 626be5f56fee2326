"""A whole installation in one file, whatever its database. docs/deployment.md describes it."""


class BackupError(Exception):
    """Why a backup or a restore was not made, in words for the operator."""

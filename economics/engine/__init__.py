"""The calculation of costs, systems, financial analyses and studies, without Django."""

ENGINE_VERSION = 3
"""Raise it whenever the same inputs would give another result, so stored ones show as stale."""

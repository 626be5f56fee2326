"""Deleting and restoring rows. A deleted row is only hidden.

Each app's `deletable.py` registers what can be deleted, and how it is restored.
"""

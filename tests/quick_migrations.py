"""Migrations in a fifth of the time, with the same SQL.

After each of some 300 operations, Django builds anew every model that is linked to the changed one,
however distantly, and here that is all of them. The SQL needs only the changed model.

This only makes empty databases for tests. A first start, an upgrade and a restore are tested in
Django's own way, and tests/operations/test_wheel.py checks that both ways make the same tables.
"""

from django.core.management import call_command
from django.db.migrations.state import ProjectState


def _model_alone(state, app_label, model_name, delay=False):
    # With this flag, Django builds all models anew before a data migration.
    state.is_delayed = True
    return {(app_label, model_name)}


def install():
    ProjectState._find_reload_model = _model_alone


def migrate():
    install()
    call_command("migrate", verbosity=0)

"""What the tests of backups do inside an installation. Each process takes seconds to start."""

import threading
from io import StringIO

from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from projects.backup import tables
from projects.models import Organisation, Site, User, Worker
from tests.releases.fill import fill
from tests.releases.visit import visit


def rows():
    """Every row of every table, as today's models read it, by the table's name."""
    models = {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}
    found = {}
    for name in connection.introspection.table_names():
        if name in models:
            stored = models[name]._base_manager.order_by("pk").values_list()
        else:
            with connection.cursor() as cursor:
                cursor.execute(f"SELECT {'app, name' if 'migrations' in name else '*'} FROM {name}")
                stored = sorted(cursor.fetchall())
        found[name] = [[bytes(v) if isinstance(v, memoryview) else v for v in r] for r in stored]
    return found


def refusal(*command):
    try:
        call_command(*command)
    except CommandError as error:
        return str(error)
    raise AssertionError(f"{command} went through.")


def fill_and_back_up(path):
    fill()
    call_command("backup", path, stdout=(said := StringIO()))
    assert f"from the SQLite database {connection.settings_dict['NAME']}" in said.getvalue()
    return rows()


def restore(path):
    call_command("restore", path)
    return rows()


def fail_to_restore(path):
    return refusal("restore", path, "--replace"), rows()


def restore_onto_a_full_disk(path):
    import resource  # Windows lacks it.

    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (900_000, usual[1]))
    said = refusal("restore", path, "--replace")
    resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    return said, rows()


def restore_over_other_data(path):
    Site.objects.update(name="Newer")
    User.objects.create_user("newer@example.org")
    refusals = [refusal("restore", path)]
    Worker.objects.update(seen_at=timezone.now())
    refusals.append(refusal("restore", path, "--replace"))
    Worker.objects.all().delete()
    call_command("restore", path, "--replace")
    return refusals, rows(), visit()


def back_up_while_somebody_writes(path):
    """Between the organisations' table and the users', both gain a row. Gives the users added."""
    read = tables.rows

    def write():
        Organisation.objects.create(name="Meanwhile")
        User.objects.create_user("meanwhile@example.org")

    def interrupted(table):
        if table._meta.label == User._meta.label:
            writer = threading.Thread(target=write, daemon=True)
            writer.start()
            writer.join(20)
        return read(table)

    tables.rows = interrupted
    call_command("backup", path)
    return User.objects.filter(email="meanwhile@example.org").count()

from typing import Any

from django.db import migrations

from economics.prices.project.former_moves import work_out_standing


def mark_sites(apps: Any, schema_editor: Any) -> None:
    pins = apps.get_model("economics.ProjectPrices").objects
    for project_id in list(pins.values_list("project", flat=True)):
        work_out_standing(apps, project_id)


class Migration(migrations.Migration):
    dependencies = [("economics", "0007_catching_up")]

    operations = [migrations.RunPython(mark_sites, migrations.RunPython.noop)]

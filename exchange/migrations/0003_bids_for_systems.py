from django.db import migrations, models

import common.model_fields


class Migration(migrations.Migration):
    dependencies = [
        ("exchange", "0002_units_and_languages"),
    ]

    operations = [
        migrations.AddField(
            model_name="bid",
            name="count",
            field=models.IntegerField(blank=True, null=True, verbose_name="Number of pumps"),
        ),
        migrations.AddField(
            model_name="bid",
            name="mill_count",
            field=models.IntegerField(blank=True, null=True, verbose_name="Number of mills"),
        ),
        migrations.AddField(
            model_name="bid",
            name="peak_wp",
            field=models.FloatField(blank=True, null=True, verbose_name="Array"),
        ),
        migrations.AddField(
            model_name="bid",
            name="rated_kw",
            field=models.FloatField(blank=True, null=True, verbose_name="Rated power"),
        ),
        migrations.AddField(
            model_name="bid",
            name="tank_m3",
            field=models.FloatField(
                blank=True,
                help_text="Empty if the price includes none.",
                null=True,
                verbose_name="Tank",
            ),
        ),
        migrations.AlterField(
            model_name="bid",
            name="guaranteed_m3_per_day",
            field=common.model_fields.MonthlyField(
                blank=True,
                help_text="At this site’s weather and head: one number for every month, or twelve from January.",
                null=True,
                verbose_name="Guaranteed output",
            ),
        ),
        migrations.AlterField(
            model_name="bid",
            name="left_out_cost",
            field=models.DecimalField(
                blank=True,
                decimal_places=10,
                help_text="What you must add for a working system, such as transport or foundations.",
                max_digits=24,
                null=True,
                verbose_name="Cost of what it leaves out",
            ),
        ),
        migrations.AlterField(
            model_name="bid",
            name="rotor_diameter_m",
            field=models.FloatField(blank=True, null=True, verbose_name="Rotor offered"),
        ),
    ]

from django.db import migrations, models

import common.model_fields


class Migration(migrations.Migration):
    dependencies = [
        ("sizing", "0002_units_and_languages"),
    ]

    operations = [
        migrations.AddField(
            model_name="sitehourly",
            name="yearly_wind_variation_percent",
            field=models.FloatField(
                blank=True,
                help_text="One standard deviation of a year's mean wind. Empty is 6%.",
                null=True,
                verbose_name="Swing of the wind from year to year",
            ),
        ),
        migrations.AddField(
            model_name="sitewater",
            name="max_dry_spell_hours",
            field=models.FloatField(
                blank=True,
                help_text="From a shortfall until demand is next met. Empty sets no limit.",
                null=True,
                verbose_name="Longest dry spell allowed",
            ),
        ),
        migrations.AddField(
            model_name="sitewater",
            name="min_storage_days",
            field=models.FloatField(
                blank=True,
                help_text="Every system gets a tank for this many days of the highest demand, or a larger one.",
                null=True,
                verbose_name="Least storage",
            ),
        ),
        migrations.AlterField(
            model_name="sitehourly",
            name="days_per_repair",
            field=models.FloatField(
                blank=True,
                help_text="From a breakdown until water flows again, for every kind of pump. Left empty, a pump breaks down only if its own inputs say so.",
                null=True,
                verbose_name="Days that a repair takes",
            ),
        ),
        migrations.AlterField(
            model_name="sitehourly",
            name="max_month_unmet_percent",
            field=models.FloatField(
                blank=True,
                help_text="The share of that month's demand. Empty sets no limit.",
                null=True,
                verbose_name="Shortfall allowed in the worst month",
            ),
        ),
        migrations.AlterField(
            model_name="sitewater",
            name="max_unmet_percent",
            field=models.FloatField(
                blank=True,
                help_text="The share of the year's demand that may go unmet. Empty is 5%.",
                null=True,
                verbose_name="Shortfall allowed",
            ),
        ),
        migrations.AlterField(
            model_name="sitewater",
            name="use",
            field=models.CharField(
                choices=[("water-supply", "People or livestock"), ("irrigation", "Irrigation")],
                default="water-supply",
                help_text="This sets the usual storage, and whether an attendant is paid.",
                max_length=20,
                verbose_name="The water is for",
            ),
        ),
        migrations.AlterField(
            model_name="sitewell",
            name="diameter_mm",
            field=models.FloatField(
                blank=True,
                help_text="A wind pump's cylinder must fit into it.",
                null=True,
                verbose_name="Inside diameter",
            ),
        ),
        migrations.AlterField(
            model_name="sitewind",
            name="monthly_mean_m_s",
            field=common.model_fields.MonthlyField(
                blank=True,
                help_text="Twelve numbers from January: paste a spreadsheet's row or column. Put a dash for a month that is unknown and needs no water. Left empty, wind isn't assessed and the other pumps are still compared.",
                null=True,
                verbose_name="Mean wind speed in each month",
            ),
        ),
        migrations.AlterField(
            model_name="windpumpdesign",
            name="cylinder_mm",
            field=models.FloatField(
                blank=True,
                help_text="Its inside diameter. Leave it empty for the cheapest.",
                null=True,
                verbose_name="Cylinder bore",
            ),
        ),
        migrations.AlterField(
            model_name="windpumpdesign",
            name="downtime_days_per_year",
            field=models.FloatField(
                blank=True,
                help_text="Only for wind pumps. Empty takes their usual breakdowns and the site's repair time.",
                null=True,
                verbose_name="Lost to repairs",
            ),
        ),
        migrations.AlterField(
            model_name="windpumpdesign",
            name="rotor_diameter_m",
            field=models.FloatField(
                blank=True,
                help_text="Leave it empty for the cheapest size. A typed size is held.",
                null=True,
                verbose_name="Rotor diameter",
            ),
        ),
        migrations.AlterField(
            model_name="windpumpdesign",
            name="tank_m3",
            field=models.FloatField(
                blank=True,
                help_text="Leave it empty for the cheapest size. A typed size is held.",
                null=True,
                verbose_name="Tank",
            ),
        ),
        migrations.AlterField(
            model_name="windpumpdesign",
            name="design_wind_speed_m_s",
            field=models.FloatField(
                blank=True,
                help_text="Higher lifts more, but less often. Leave it empty for the cheapest.",
                null=True,
                verbose_name="Design wind speed",
            ),
        ),
    ]

"""The template tags of the Answer page."""

from typing import Any

from django import template

from economics.engine.description import SiteDescription
from economics.engine.systems.results import SystemResult
from economics.systems.answer import charts, lines, sizes
from economics.systems.answer.drawing import CrossSection, Drawing
from economics.systems.answer.keep_or_replace import courses_of
from economics.systems.answer.order_rows import order_rows
from economics.systems.answer.scheme_rows import scheme_table
from economics.systems.inputs.describing import options_of
from projects.models import Scenario
from sizing.engine.design import Design

register = template.Library()

register.filter(lines.main_size)
register.filter(lines.pump_sizes)
register.filter("size_field", sizes.SizeRow.field)
register.simple_tag(lines.groups_of)
register.simple_tag(courses_of)
register.simple_tag(order_rows)
register.simple_tag(scheme_table)
register.simple_tag(sizes.size_rows)
register.simple_tag(charts.reliability_chart)
register.simple_tag(charts.wind_output_chart)
register.simple_tag(charts.wind_break_even_chart)


@register.simple_tag
def option_rows(scenario: Scenario) -> list[Any]:
    return options_of(scenario.pk)


@register.simple_tag
def drawing_of(site: SiteDescription, system: SystemResult | Design) -> Drawing:
    return Drawing(CrossSection.of(site, system))

"""The `simulate` command, which runs a site's wind pump and tank hour by hour."""

from collections.abc import Iterator
from typing import Any

from common.commands import Report
from common.engine.messages import Message, gettext_noop
from common.text.quantities import quantity
from economics.engine.description import SiteDescription
from exchange.management.hourly_report import SIZES, simulation_report, simulation_text
from exchange.management.site_command import SiteCommand
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.summary import Summary
from sizing.engine.machine import build_machine
from sizing.engine.output import monthly_output
from sizing.engine.warnings import design_warnings


class Command(SiteCommand):
    """The command that prints an hourly simulation of a site file."""

    help = "Simulate a site's wind pump and tank hour by hour, in measured or synthetic wind."

    def report(self, **options: Any) -> Report:
        site, wind = self.read_inputs(options)
        design, summary = design_wind_pump(site), simulate(site, wind).summary
        sizes = {key: getattr(design, key) for key in SIZES}
        return simulation_report(site, wind, summary, _notes(site, design, summary)) | sizes

    def as_text(self, report: Report) -> str:
        sizes = [[label, quantity(key, report[key])] for key, label in SIZES.items()]
        return simulation_text(report, sizes)


def _notes(site: SiteDescription, design: Design, summary: Summary) -> Iterator[Message]:
    if not summary.pumped_m3:
        text = gettext_noop(
            "The pump never runs, because it starts only when the wind at the hub is above "
            "%(start_m_s)s. A smaller cylinder or a shorter stroke would lower this starting "
            "speed."
        )
        start_m_s = float(build_machine(site, design).start_m_s.min())
        yield Message("never-runs", text, {"start_m_s": start_m_s})
    yield from design_warnings(site, design, monthly_output(site, design))

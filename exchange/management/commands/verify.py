"""The `verify` command, which checks the engine against the published figures."""

from typing import Any

from tabulate import tabulate

from common.commands import Report, ReportCommand
from exchange.engine.published import aimed_figures, all_figures
from exchange.engine.published.figure import Figure


class Command(ReportCommand):
    """The command that fails if a published figure is outside its tolerance."""

    help = "Recalculate every published figure, and fail if one is outside its tolerance."

    def report(self, **options: Any) -> Report:
        return {"figures": _rows(all_figures()), "aims": _rows(aimed_figures())}

    def as_text(self, report: Report) -> str:
        rows = [row | {"met": "yes" if row["met"] else "NO"} for row in report["figures"]]
        met, aims = (sum(row["met"] for row in report[key]) for key in ("figures", "aims"))
        return (
            f"{tabulate(rows, 'keys', floatfmt='.6g')}\n\n"
            f"{aims} of {len(report['aims'])} ratings and field figures are within their aim; "
            f"--json lists them.\n{met} of {len(rows)} figures met."
        )

    def failure(self, report: Report) -> str | None:
        missed = [row["figure"] for row in report["figures"] if not row["met"]]
        return f"Outside their tolerance: {'; '.join(missed)}" if missed else None


def _rows(figures: list[Figure]) -> list[Report]:
    return [
        {
            "source": figure.source,
            "figure": f"{figure.group}: {figure.name}",
            "published": figure.published,
            "computed": figure.computed,
            "tolerance": figure.tolerance,
            "met": figure.met,
        }
        for figure in figures
    ]

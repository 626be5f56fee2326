"""The base of the commands that calculate without a database."""

import json
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.engine.messages import InputError
from common.text.model_estimates import definition_for

Report = dict[str, Any]


class ReportCommand(BaseCommand):
    """A command that prints a report as text or JSON, or exits with an input error."""

    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print JSON instead of tables")

    def report(self, **options: Any) -> Report:
        """Calculate the JSON form of the report."""
        raise NotImplementedError

    def as_text(self, report: Report) -> str:
        raise NotImplementedError

    def failure(self, report: Report) -> str | None:
        """Return the reason to exit non-zero after printing the report, or None."""
        return None

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            report = self.report(**options)
        except InputError as error:
            raise CommandError(str(error)) from None
        if options["json"]:
            self.stdout.write(json.dumps(report, indent=2, allow_nan=False))
        else:
            text = self.as_text(report)
            self.stdout.write("\n\n".join(filter(None, (text, definition_for(text)))))
        if failure := self.failure(report):
            raise CommandError(failure)

"""The forms of a site's trees and buildings."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from common.forms.layout import Section, fields_of
from common.text import quantities
from projects.models import Scenario
from projects.models.base import EditConflict
from projects.sites.input_forms import InputForm
from sizing.inputs.fields import PackedListField, blaming_whole_lists
from sizing.models.siting import NO_ROOM, SiteObstacle, SiteSiting


class DirectionsForm(InputForm):
    """The form for a site's prevailing wind direction or wind rose."""

    rose_percent = PackedListField(
        "rose_percent",
        label=_("Or your own wind rose"),
        help_text=_(
            "The share of the wind from each of twelve directions, clockwise from north. It is "
            "used instead of the wind rose of the wind record."
        ),
        required=False,
    )

    SECTIONS = (
        Section(
            _("Wind direction"),
            fields_of(SiteSiting),
            note=_("The prevailing direction is used only when there is no wind rose."),
        ),
    )

    class Meta:
        model = SiteSiting
        fields = fields_of(SiteSiting)

    def __init__(self, data: Any, scenario: Scenario) -> None:
        super().__init__(data, instance=SiteSiting.to_edit(scenario), prefix=SiteSiting.TABLE)

    def check(self) -> None:
        with blaming_whole_lists():
            super().check()


class ObstacleForm(InputForm):
    """The form for one tree or building."""

    class Meta:
        model = SiteObstacle
        fields = fields_of(SiteObstacle)

    def __init__(self, data: Any, scenario: Scenario, row: SiteObstacle | None = None) -> None:
        self.scenario = scenario
        super().__init__(data, instance=row or SiteObstacle(), prefix="obstacle")

    def save(self, commit: bool = True) -> Any:
        """Save the row. Call it while the scenario is locked, so that the row limit holds."""
        if self.instance.pk is None:
            if not SiteObstacle.has_room(self.scenario):
                self.add_error(None, quantities.say(NO_ROOM))
                raise EditConflict
            self.instance.siting, _new = SiteSiting.objects.get_or_create(scenario=self.scenario)
        return super().save(commit)

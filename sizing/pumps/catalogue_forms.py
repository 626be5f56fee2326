"""The form for a catalogue entry, validated by the engine's own description."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.forms.layout import fields_of
from projects.sites.input_forms import InputForm
from sizing.inputs.fields import CurveField, PackedListField, TableField, blaming_whole_lists
from sizing.models.catalogue import CataloguePump

_WIDE = forms.TextInput({"size": 60})


class CataloguePumpForm(InputForm):
    """The form for one windmill of the catalogue."""

    towers_m = PackedListField(
        "towers_m",
        label=_("Towers"),
        widget=_WIDE,
        help_text=_("The hub heights, separated by semicolons."),
    )
    strokes_mm = PackedListField("strokes_mm", label=_("Strokes"), widget=_WIDE, required=False)
    cylinders_mm = PackedListField(
        "cylinders_mm", label=_("Cylinder bores"), widget=_WIDE, required=False
    )
    pumping_table = TableField(
        _("Pumping table"),
        _(
            "On each line, enter a cylinder bore, its stroke, the maximum lift and the flow: "
            "%(bore)s; %(stroke)s; %(lift)s; %(flow)s. Enter 0 for a flow that is not known."
        ),
        bore="cylinder_mm",
        stroke="stroke_mm",
        lift="lift_m",
        flow="flow_m3_per_hour",
    )
    curve = CurveField(
        _("Measured curve"),
        _("On each line, enter a wind speed and the flow at that speed: %(wind)s; %(flow)s."),
    )

    class Meta:
        model: Any = CataloguePump
        fields = fields_of(CataloguePump)
        widgets = {"source": _WIDE}

    def check(self) -> None:
        with blaming_whole_lists():
            super().check()
        self.instance.refuse_if_no_place()

"""A catalogue entry as staff edit it, checked by the engine's own description."""

from django import forms
from django.utils.translation import gettext_lazy as _

from projects.engine import limits
from projects.engine.messages import gettext_noop, refusal
from projects.forms.base import InputForm
from projects.forms.layout import fields_of
from sizing.forms.fields import CurveField, PackedListField, blaming_whole_lists
from sizing.models.catalogue import CataloguePump

_WIDE = forms.TextInput({"size": 60})


class CataloguePumpForm(InputForm):
    towers_m = PackedListField(
        "towers_m",
        label=_("Towers"),
        widget=_WIDE,
        help_text=_("Heights to the hub, with semicolons between them."),
    )
    strokes_mm = PackedListField("strokes_mm", label=_("Strokes"), widget=_WIDE, required=False)
    cylinders_mm = PackedListField(
        "cylinders_mm", label=_("Cylinder bores"), widget=_WIDE, required=False
    )
    curve = CurveField(
        _("Measured curve"), _("A wind speed and its flow on each line: %(wind)s; %(flow)s.")
    )

    class Meta:
        model = CataloguePump
        fields = fields_of(CataloguePump)
        widgets = {"source": _WIDE}

    def check(self) -> None:
        with blaming_whole_lists():
            super().check()
        others = CataloguePump.objects.alive().exclude(pk=self.instance.pk)
        if others.filter(name=self.instance.name).exists():
            raise refusal("same-name", gettext_noop("Another entry has this name."), "name")
        if others.count() >= limits.CATALOGUE_ENTRIES:
            text = gettext_noop("The catalogue holds at most %(count)s entries. Delete one first.")
            raise refusal("catalogue-full", text, count=limits.CATALOGUE_ENTRIES)

"""The crispy layout that every form shares: titled sections of fields, some of them folded."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Field, Layout, LayoutObject
from django import forms
from django.db import models
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString

from common.forms.fields import RowField

_PLAIN_WIDGETS: dict[Any, str] = {forms.TextInput: "form-control", forms.Select: "form-select"}
_STAR = SafeString('<span class="asteriskField">*</span>')
_HELP = '<div id="{}_helptext" class="form-text">{}</div>'


@dataclass(frozen=True)
class Section:
    """A titled group of a form's fields, which may be folded."""

    title: Any
    fields: Sequence[str]
    folded: bool = False
    note: Any = ""
    opens_when_filled: bool = False
    """For a folded section whose stored values shouldn't be overlooked."""


def fields_of(model: type[models.Model], but: Sequence[str] = ()) -> list[str]:
    """The fields of an input row that people edit: all but its links to other rows."""
    editable = (f for f in model._meta.concrete_fields if f.editable and not f.is_relation)
    return [field.name for field in editable if not field.primary_key and field.name not in but]


class _AssumedLayout(LayoutObject):
    """A field with its mark, and the tick that says that its value is the real one."""

    def __init__(self, name: str, width: str) -> None:
        self.name, self.width = name, width
        # Inline, it has no margin that would part it from its mark.
        self.fields = [Field(name, wrapper_class="d-inline")]

    def render(self, form: Any, context: Any, **options: Any) -> str:
        return render_to_string(
            "projects/_assumed_field.html",
            {
                "field": self.get_rendered_fields(form, context, **options),
                "label": form.fields[self.name].label,
                "assumed": form.assumed_fields[self.name],
                "width": self.width,
            },
        )


class _FieldLayout(Field):
    """A field. A plain one is written here as crispy would write it, in a tenth of the time."""

    def render(self, form: Any, context: Any, **options: Any) -> str:
        field = form[self.fields[0]]
        widget = field.field.widget
        look = _PLAIN_WIDGETS.get(type(widget))
        if look is None or field.errors or not (field.label and field.auto_id):
            return super().render(form, context, **options)
        form.rendered_fields.add(field.name)
        classes = [*widget.attrs.get("class", "").split(), type(widget).__name__.lower(), look]
        widget.attrs["class"] = " ".join(dict.fromkeys(classes))
        required, help_text = field.field.required, SafeString(field.help_text)
        return format_html(
            '<div id="div_{id}" class="mb-3 {width}"> <label for="{target}" class="{kind}"> '
            "{label}{star} </label> {widget} {help_text} </div>",
            id=field.auto_id,
            width=self.wrapper_class,
            target=field.id_for_label,
            kind="form-label requiredField" if required else "form-label",
            label=field.label,
            star=_STAR if required else "",
            widget=str(field),
            help_text=help_text and format_html(_HELP, field.auto_id, help_text),
        )


class _SectionLayout(LayoutObject):
    def __init__(self, section: Section, form: forms.BaseForm) -> None:
        self.section = section
        self.names = [name for name in section.fields if name in form.fields]
        self.assumed = getattr(form, "assumed_fields", {}).keys() & set(self.names)
        widths = {name: _width(form.fields[name]) for name in self.names}
        columns = [
            _AssumedLayout(name, width)
            if name in self.assumed
            else _FieldLayout(name, wrapper_class=width)
            for name, width in widths.items()
        ]
        self.fields = [Div(*columns, css_class="row")]

    def render(self, form: forms.BaseForm, context: Any, **options: Any) -> str:
        if not self.names:
            return ""
        stored = (form.initial.get(name) for name in self.names)
        filled = any(value is not False and value not in (None, "") for value in stored)
        has_errors = any(name in form.errors for name in self.names)
        return render_to_string(
            "common/_section.html",
            {
                "section": self.section,
                "fields": self.get_rendered_fields(form, context, **options),
                "open": has_errors or self.assumed or (filled and self.section.opens_when_filled),
            },
        )


def _width(field: forms.Field) -> str:
    wide = isinstance(field.widget, forms.Textarea | forms.CheckboxInput | forms.FileInput)
    row = isinstance(field, RowField) and (field.required or field.wide)
    return "col-12" if wide or row else "col-md-6"


def section_helper(form: forms.BaseForm, sections: Sequence[Section]) -> FormHelper:
    """Return the crispy helper that renders a form's sections, without the form tag.

    The template supplies the tag, so that a page can contain several forms.
    """
    helper = FormHelper()
    helper.form_tag = False
    helper.disable_csrf = True
    helper.render_hidden_fields = True
    shown = [name for name, field in form.fields.items() if not field.widget.is_hidden]
    helper.layout = Layout(*(_SectionLayout(s, form) for s in sections or [Section("", shown)]))
    return helper


class Sectioned(forms.BaseForm):
    """A form that is laid out by its `SECTIONS`."""

    SECTIONS: Sequence[Section] = ()

    @property
    def helper(self) -> FormHelper:
        return section_helper(self, self.SECTIONS)

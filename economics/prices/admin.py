"""Admin pages for the installation's price books and annuity tables."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine.messages import gettext_noop
from economics.models import Price, PriceBook, PriceBookVersion
from economics.models.annuities import AnnuityTable
from economics.models.prices import PriceRow
from economics.prices.annuities.forms import AnnuityTableForm
from economics.prices.annuities.layout import warnings_for
from economics.prices.books import drafts
from economics.prices.books.forms import BookForm
from economics.prices.books.row_views import chosen_item
from economics.prices.forms import PriceForm, VersionForm, fields_for
from economics.prices.history import record
from projects.deleting import acts
from projects.deleting.kinds import kind_of


class InstallationAdmin(admin.ModelAdmin):
    """Base admin for the installation's own rows, which never changes a published row."""

    organisation = "organisation"

    def is_fixed(self, row: Any) -> bool:
        return row.published_at is not None

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).filter(**{self.organisation: None})

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and self.is_fixed(obj)) and super().has_change_permission(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return not (obj and self.is_fixed(obj)) and super().has_delete_permission(request, obj)

    def save_form(self, request: HttpRequest, form: Any, change: bool) -> Any:
        row = form.instance
        if change and hasattr(row, "lock_draft"):
            row.lock_draft()
        return super().save_form(request, form, change)

    def delete_model(self, request: Any, obj: Any) -> None:
        self.delete_queryset(request, [obj])

    def delete_queryset(self, request: Any, queryset: Any) -> None:
        for row in queryset:
            acts.delete(row, request.user)
        self.message_user(request, gettext(kind_of(self.model()).WAY_BACK))

    def view_on_site(self, obj: Any) -> str:
        return str(getattr(obj, "book_version", obj).get_absolute_url())


class VersionInline(admin.TabularInline):
    """The read-only list of a price book's versions."""

    model = PriceBookVersion
    fields = readonly_fields = ("number", "currency", "price_year", "published_at", "published_by")
    show_change_link = True
    view_on_site = False
    can_delete = False
    max_num = 0

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(PriceBook)
class PriceBookAdmin(InstallationAdmin):
    """Admin for the installation's price books."""

    form = BookForm
    list_display = ["__str__", "is_default"]
    inlines = [VersionInline]

    def is_fixed(self, row: Any) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        published = obj and obj.versions.exclude(published_at=None).exists()
        return not published and super().has_delete_permission(request, obj)

    def save_model(self, request: Any, obj: PriceBook, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change:
            record(obj, request.user, gettext_noop("Created the price book."))
        elif form.has_changed():
            drafts.note_details(obj, request.user)


class AdminVersionForm(VersionForm):
    """The form that creates or edits a price book version in the admin."""

    def clean_book(self) -> PriceBook:
        book: PriceBook = self.cleaned_data["book"]
        if book.versions.filter(published_at=None).exists():
            text = gettext(
                "This price book already has a draft. Publish or discard that draft first."
            )
            raise forms.ValidationError(text)
        return book


@admin.register(PriceBookVersion)
class VersionAdmin(InstallationAdmin):
    """Admin for price book versions, with actions to copy and to publish them."""

    organisation = "book__organisation"
    form = AdminVersionForm
    fields = ["book", "currency", "price_year", "seen_version"]
    list_display = ["__str__", "currency", "price_year", "published_at", "published_by"]
    actions = ["copy_as_draft", "publish"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["book"] if obj else []

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        published = ["book", "currency", "price_year", "published_at", "published_by"]
        return self.fields if obj is None or self.has_change_permission(request, obj) else published

    def formfield_for_foreignkey(self, db_field: Any, request: Any, **options: Any) -> Any:
        options["queryset"] = PriceBook.objects.filter(organisation=None)
        return super().formfield_for_foreignkey(db_field, request, **options)

    def save_model(self, request: Any, obj: PriceBookVersion, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if form.has_changed():
            drafts.note_money(obj, request.user)

    @admin.action(description=_("Edit a copy as a new draft"), permissions=["add"])
    def copy_as_draft(self, request: Any, versions: QuerySet[Any]) -> HttpResponse | None:
        started = [drafts.start_draft(version.book, version, request.user) for version in versions]
        page = "admin:economics_pricebookversion_change"
        return redirect(page, started[0].pk) if started else None

    @admin.action(description=_("Publish"), permissions=["change"])
    def publish(self, request: Any, versions: QuerySet[Any]) -> None:
        for version in versions.filter(published_at=None):
            drafts.publish(version, request.user)
            text = gettext(
                "%(version)s is published. Each project keeps its prices until it changes to this "
                "version."
            )
            self.message_user(request, text % {"version": version})
            for gap in drafts.gaps_in(version):
                self.message_user(request, gap, messages.WARNING)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        if "_publish" in request.POST:
            self.publish(request, PriceBookVersion.objects.filter(pk=obj.pk))
        return super().response_change(request, obj)


class AdminPriceForm(PriceForm):
    """The form that creates or edits a price book row in the admin."""

    new_item = ""

    def __init__(self, *args: Any, instance: Price | None = None, **options: Any) -> None:
        super().__init__(*args, instance=instance or Price(item=self.new_item), **options)

    def check(self) -> None:
        if self.instance.book_version_id:
            self.others = list(self.instance.book_version.prices.exclude(pk=self.instance.pk))
        super().check()


@admin.register(Price)
class PriceAdmin(InstallationAdmin):
    """Admin for the rows of a price book.

    Each row has its own page, because a whole book has more fields than a request may contain.
    """

    organisation = "book_version__book__organisation"
    form = AdminPriceForm
    list_display = ["__str__", "book_version", "currency", "priced_on"]
    list_select_related = ["book_version__book"]
    search_fields = ["item", "name__mentions", "source__mentions"]

    def is_fixed(self, row: Any) -> bool:
        return super().is_fixed(row.book_version)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).filter(book_version__deleted_at=None)

    @admin.display(description=_("As stated"))
    def as_stated(self, row: Price) -> str:
        """Render the row as the price book's page shows it.

        Read-only fields would show ten decimals and no units.
        """
        return render_to_string("economics/books/_rows.html", {"rows": [row]})

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj and not self.has_change_permission(request, obj):
            return ["book_version", "as_stated"]
        needed = fields_for(obj.item if obj else chosen_item(request))
        return [
            "book_version",
            *(name for name in PriceRow.STATED if name in needed),
            "seen_version",
        ]

    def get_form(self, request: HttpRequest, obj: Any = None, *args: Any, **options: Any) -> Any:
        form = super().get_form(request, obj, *args, **options)
        return form if obj else type(form.__name__, (form,), {"new_item": chosen_item(request)})

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["book_version", "as_stated"] if obj else []

    def formfield_for_foreignkey(self, db_field: Any, request: Any, **options: Any) -> Any:
        versions = PriceBookVersion.objects.filter(book__organisation=None, published_at=None)
        return super().formfield_for_foreignkey(db_field, request, queryset=versions, **options)

    def save_model(self, request: Any, obj: Price, form: Any, change: bool) -> None:
        with drafts.editing(obj.book_version, request.user):
            obj.save()

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("admin:economics_pricebookversion_change", obj.book_version_id)

    response_post_save_add = response_post_save_change


@admin.register(AnnuityTable)
class AnnuityTableAdmin(InstallationAdmin):
    """Admin for annuity tables, with actions to copy and to publish them."""

    form = AnnuityTableForm
    list_display = ["name", "published_at", "published_by", "changed_at", "changed_by"]
    actions = ["copy_as_draft", "publish"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj and not self.has_change_permission(request, obj):
            return ["name", "source", "published_at", "published_by"]
        return [*AnnuityTableForm.Meta.fields, "seen_version"]

    def save_model(self, request: Any, obj: AnnuityTable, form: Any, change: bool) -> None:
        if form.has_changed():
            obj.note_change(request.user)
        super().save_model(request, obj, form, change)
        self._warn(request, obj)

    def _warn(self, request: HttpRequest, table: AnnuityTable) -> None:
        for warning in warnings_for(table)[:10]:
            self.message_user(request, warning, messages.WARNING)

    @admin.action(description=_("Edit a copy as a new draft"), permissions=["add"])
    def copy_as_draft(self, request: Any, tables: QuerySet[Any]) -> HttpResponse | None:
        copies = [table.unsaved_copy(None) for table in tables]
        for table in copies:
            table.note_change(request.user)
            table.save()
        return redirect("admin:economics_annuitytable_change", copies[0].pk) if copies else None

    @admin.action(description=_("Publish"), permissions=["change"])
    def publish(self, request: Any, tables: QuerySet[Any]) -> None:
        for table in tables.filter(published_at=None):
            table.publish(request.user)
            self.message_user(request, gettext("The table is published. Projects can now use it."))
            self._warn(request, table)

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        if "_publish" in request.POST:
            self.publish(request, AnnuityTable.objects.filter(pk=obj.pk))
        return super().response_change(request, obj)

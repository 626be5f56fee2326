"""Admin pages in which staff manage people, organisations and project roles.

Staff see the names and members of projects, but not their contents.
"""

from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.contrib import admin
from django.contrib.auth import models as auth
from django.contrib.auth.admin import GroupAdmin
from django.contrib.auth.admin import UserAdmin as DjangoUserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms import BaseInlineFormSet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.forms.merging import MergingForm
from projects.models import Installation, Membership, Organisation, Project, ProjectMembership, User
from projects.models.scope import OrganisationRole
from projects.people.roles import Group, lock, role_changed, sole_administrator_of

admin.site.unregister([EmailAddress, Authenticator, auth.Group])
# The admin's tables of inputs and its two-pane chooser have controls without labels.
admin.site.register(auth.Group, GroupAdmin, filter_horizontal=())


def _last_administrator(user: User, organisation: Organisation) -> ValidationError:
    text = _("%(user)s is the last administrator of %(organisation)s. Add another first.")
    return ValidationError(text, params={"user": user, "organisation": organisation})


class MembershipFormSet(BaseInlineFormSet):
    """An organisation's memberships, which must keep an administrator."""

    def clean(self) -> None:
        """Check all rows together, since one save may demote or promote several people."""
        super().clean()
        if any(self.errors):
            return
        changed = [form for form in self.forms if form.has_changed()]
        saved = [form.instance for form in changed if not form.cleaned_data.get("DELETE")]
        replaced = [form.instance.pk for form in changed if form.instance.pk]
        administrators = Membership.objects.filter(role=OrganisationRole.ADMINISTRATOR)
        for stored in Membership.objects.filter(pk__in=replaced).order_by("organisation"):
            lock(stored.organisation)
            present = administrators.filter(organisation=stored.organisation)
            left = [*present.exclude(pk__in=replaced), *saved]
            if present.filter(pk=stored.pk).exists() and not any(
                (row.organisation_id, row.role)
                == (stored.organisation_id, OrganisationRole.ADMINISTRATOR)
                and row.user.is_active
                for row in left
            ):
                raise _last_administrator(stored.user, stored.organisation)


class UserForm(MergingForm, UserChangeForm):
    """The admin form for a user, which won't disable a last administrator."""

    def clean_is_active(self) -> bool:
        user = self.instance
        if user.is_active and not self.cleaned_data["is_active"]:
            for membership in user.memberships.order_by("organisation"):
                lock(membership.organisation)
            for organisation in sole_administrator_of(user):
                raise _last_administrator(user, organisation)
        return bool(self.cleaned_data["is_active"])


class KeepsRoles(admin.ModelAdmin):
    """An admin page whose role changes have the same effects as the People pages."""

    def save_formset(self, request: Any, form: Any, formset: Any, change: bool) -> None:
        rows = formset.model.objects.filter(**{formset.fk.name: form.instance})
        group = "project" if formset.model is ProjectMembership else "organisation"

        def roles() -> dict[tuple[Group, User], str]:
            return {(getattr(r, group), r.user): r.role for r in rows.select_related(group, "user")}

        before = roles()
        super().save_formset(request, form, formset, change)
        after = roles()
        for held in before | after:
            if before.get(held) != after.get(held):
                role_changed(*held, after.get(held), request.user)


class RolesInline(admin.StackedInline):
    """The base of the inline lists of people's roles."""

    extra = 1

    def formfield_for_choice_field(self, db_field: Any, request: Any, **options: Any) -> Any:
        """Build a role field that remembers the value that it showed.

        A row whose role was left as it was shown isn't saved over somebody else's change.
        """
        options["show_hidden_initial"] = True
        return super().formfield_for_choice_field(db_field, request, **options)


class MembershipInline(RolesInline):
    """The inline list of roles in organisations."""

    model = Membership
    formset = MembershipFormSet


class ProjectMembershipInline(RolesInline):
    """The inline list of roles in projects."""

    model = ProjectMembership


@admin.register(User)
class UserAdmin(KeepsRoles, DjangoUserAdmin):
    """The admin page for users."""

    ordering = ["email"]
    list_display = ["email", "name", "is_active", "is_staff"]
    list_filter = ["is_active", "is_staff"]
    search_fields = ["email", "name__mentions"]
    fieldsets = [
        (None, {"fields": ["email", "name", "password", "seen_version"]}),
        (None, {"fields": ["is_active", "is_staff", "is_superuser", "groups", "user_permissions"]}),
    ]
    add_fieldsets = [(None, {"fields": ["email", "name", "password1", "password2"]})]
    form = UserForm
    inlines = [MembershipInline]
    filter_horizontal = ()
    actions = ["end_two_factor"]

    @admin.action(description=_("Turn off two-factor sign-in"), permissions=["two_factor"])
    def end_two_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        Authenticator.objects.filter(user__in=users).delete()
        for user in users:
            self.log_change(request, user, str(_("Turn off two-factor sign-in")))
        self.message_user(request, _("This person can now sign in with a password alone."))

    def has_two_factor_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("mfa.delete_authenticator")

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Forbid deleting users, because the history names them. Disable them instead."""
        return False


@admin.register(Organisation)
class OrganisationAdmin(KeepsRoles):
    """The admin page for organisations and their members."""

    search_fields = ["name__mentions"]
    inlines = [MembershipInline]


class FixedRowsAdmin(admin.ModelAdmin):
    """An admin page for rows that can be edited here, but not added or deleted."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Project)
class ProjectAdmin(KeepsRoles, FixedRowsAdmin):
    """The admin page for the members of projects."""

    list_display = ["name", "organisation", "deleted_at"]
    search_fields = ["name__mentions"]
    fields = readonly_fields = ("name", "organisation")
    inlines = [ProjectMembershipInline]
    view_on_site = False


admin.site.register(Installation, FixedRowsAdmin)

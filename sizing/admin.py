"""The admin pages for the installation's catalogue of windmills."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.text import quantities
from projects.deleting import acts
from sizing.models.catalogue import CataloguePump
from sizing.pumps.catalogue_forms import CataloguePumpForm


@admin.register(CataloguePump)
class CataloguePumpAdmin(admin.ModelAdmin):
    """The admin page for catalogue entries, which deletion only hides."""

    form = CataloguePumpForm
    list_display = ["name", "make", "type", "rotor", "prototype", "estimated"]
    list_filter = ["make", "prototype"]
    search_fields = ["name__mentions", "source__mentions"]

    @admin.display(description=_("Rotor diameter"), ordering="rotor_diameter_m")
    def rotor(self, pump: CataloguePump) -> str:
        return quantities.quantity("rotor_diameter_m", pump.rotor_diameter_m)

    def get_queryset(self, request: HttpRequest) -> QuerySet[CataloguePump]:
        return CataloguePump.objects.alive()

    def delete_model(self, request: HttpRequest, obj: CataloguePump) -> None:
        acts.delete(obj, None)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[CataloguePump]) -> None:
        for pump in queryset:
            self.delete_model(request, pump)

"""The routes of studies and of the interest rate sweep."""

from django.urls import path

from economics.studies import interest_views, views
from economics.studies.forms.starting import RiskForm, SweepForm, TornadoForm

urlpatterns = [
    path(
        "scenarios/<uuid:code>/interest-sweep/",
        interest_views.interest_sweep,
        name="interest-sweep",
    ),
    path("scenarios/<uuid:code>/studies/", views.studies, name="studies"),
    *(
        path(
            f"scenarios/<uuid:code>/studies/{form.KIND}/",
            views.study_new,
            {"form_class": form},
            name=f"study-{form.KIND}",
        )
        for form in (TornadoForm, SweepForm, RiskForm)
    ),
    path("studies/<uuid:code>/", views.study, name="study"),
    *(
        path(
            f"studies/<uuid:code>/points.{ending}",
            views.study_download,
            {"ending": ending},
            name=f"study-{ending}",
        )
        for ending in ("csv", "xlsx")
    ),
    path("studies/<uuid:code>/delete/", views.study_delete, name="study-delete"),
]

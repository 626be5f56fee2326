"""The routes of the Answer page's actions."""

from django.urls import path

from economics.systems.answer import views

_SHARED = "shared/<str:token>/<int:number>"
_HANDBOOK = {"template": "economics/answer/_handbook.html"}
_CHARTS = {"template": "economics/answer/_wind_charts.html"}

urlpatterns = [
    path("scenarios/<uuid:code>/recalculate/", views.recalculate, name="recalculate"),
    path("scenarios/<uuid:code>/curves/", views.curves, name="answer-curves"),
    path("scenarios/<uuid:code>/pick/", views.pick_system, name="pick-system"),
    path("scenarios/<uuid:code>/hold/", views.hold_size, name="hold-size"),
    path("scenarios/<uuid:code>/handbook/", views.part, _HANDBOOK, "handbook"),
    path("scenarios/<uuid:code>/wind-charts/", views.part, _CHARTS, "wind-charts"),
    path(f"{_SHARED}/handbook/", views.shared_part, _HANDBOOK, "shared-handbook"),
    path(f"{_SHARED}/wind-charts/", views.shared_part, _CHARTS, "shared-wind-charts"),
]

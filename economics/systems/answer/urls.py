"""The routes of the Answer page's actions."""

from django.urls import path

from economics.systems.answer import views

urlpatterns = [
    path("scenarios/<uuid:code>/recalculate/", views.recalculate, name="recalculate"),
    path("scenarios/<uuid:code>/curves/", views.curves, name="answer-curves"),
    path("scenarios/<uuid:code>/pick/", views.pick_system, name="pick-system"),
    path("scenarios/<uuid:code>/hold/", views.hold_size, name="hold-size"),
    path("scenarios/<uuid:code>/handbook/", views.handbook, name="handbook"),
    path(
        "shared/<str:token>/<int:number>/handbook/", views.shared_handbook, name="shared-handbook"
    ),
]

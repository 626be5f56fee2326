"""The URL patterns for demand plans and well tests."""

from django.urls import path

from sizing.demand import views, well_test_views

urlpatterns = [
    path("scenarios/<uuid:code>/demand/", views.demand, name="demand"),
    path("scenarios/<uuid:code>/demand/use/", views.use_plan, name="demand-use"),
    path("scenarios/<uuid:code>/demand/people/", views.people, name="demand-people"),
    path("scenarios/<uuid:code>/demand/climate/", views.climate, name="demand-climate"),
    path("scenarios/<uuid:code>/demand/herds/new/", views.herd_new, name="demand-herd-new"),
    path("scenarios/<uuid:code>/demand/crops/new/", views.crop_new, name="demand-crop-new"),
    path("demand/people/<uuid:code>/delete/", views.people_delete, name="demand-people-delete"),
    path("demand/herds/<uuid:code>/", views.herd, name="demand-herd"),
    path("demand/herds/<uuid:code>/delete/", views.herd_delete, name="demand-herd-delete"),
    path("demand/crops/<uuid:code>/", views.crop, name="demand-crop"),
    path("demand/crops/<uuid:code>/delete/", views.crop_delete, name="demand-crop-delete"),
    path("scenarios/<uuid:code>/well-test/", well_test_views.well_test, name="well-test"),
    path("scenarios/<uuid:code>/well-test/use/", well_test_views.use_test, name="well-test-use"),
]

from django.urls import path

from sizing.views import demand, well_test

urlpatterns = [
    path("scenarios/<uuid:code>/demand/", demand.demand, name="demand"),
    path("scenarios/<uuid:code>/demand/use/", demand.use_plan, name="demand-use"),
    path("scenarios/<uuid:code>/demand/people/", demand.people, name="demand-people"),
    path("scenarios/<uuid:code>/demand/climate/", demand.climate, name="demand-climate"),
    path("scenarios/<uuid:code>/demand/herds/new/", demand.herd_new, name="demand-herd-new"),
    path("scenarios/<uuid:code>/demand/crops/new/", demand.crop_new, name="demand-crop-new"),
    path("demand/people/<uuid:code>/delete/", demand.people_delete, name="demand-people-delete"),
    path("demand/herds/<uuid:code>/", demand.herd, name="demand-herd"),
    path("demand/herds/<uuid:code>/delete/", demand.herd_delete, name="demand-herd-delete"),
    path("demand/crops/<uuid:code>/", demand.crop, name="demand-crop"),
    path("demand/crops/<uuid:code>/delete/", demand.crop_delete, name="demand-crop-delete"),
    path("scenarios/<uuid:code>/well-test/", well_test.well_test, name="well-test"),
    path("scenarios/<uuid:code>/well-test/use/", well_test.use_test, name="well-test-use"),
]

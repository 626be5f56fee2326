"""The URLs of an installation record, its field tests and its calibration."""

from django.urls import path

from monitoring.installations import calibration_views, views

urlpatterns = [
    path("scenarios/<uuid:code>/field/", views.installation, name="installation"),
    path("scenarios/<uuid:code>/field/built/", views.edit, name="installation-edit"),
    path("pumps/<uuid:code>/long-test/", views.long_test, name="long-test"),
    path("pumps/<uuid:code>/short-test/", views.short_test, name="short-test"),
    path("pumps/<uuid:code>/corrections/", views.corrections, name="corrections"),
    path("pumps/<uuid:code>/calibration/", calibration_views.calibration, name="calibration"),
]

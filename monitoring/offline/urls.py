"""The URLs that the offline logbook app uses."""

from django.urls import path

from monitoring.offline import views

urlpatterns = [
    # Installed phones call these, and may not have been connected since an earlier release.
    path("service-worker.js", views.service_worker, name="service-worker"),
    path("logbooks/manifest.json", views.manifest, name="manifest"),
    path("logbooks/offline/", views.offline_page, name="offline-page"),
    path("logbooks/outbox/", views.outbox, name="outbox"),
    path("logbooks/pack/", views.pack_of_pumps, name="pack"),
    path("pumps/<uuid:code>/forms/", views.blank_forms, name="blank-forms"),
]

"""The URL patterns for wind records and gridded files."""

from django.urls import path

from sizing.records import grid_views, upload_views, views

urlpatterns = [
    path("records/grids/<uuid:code>/delete/", grid_views.grid_delete, name="grid-delete"),
    path("records/", views.records, name="records"),
    path("records/<uuid:code>/", views.record, name="record"),
    path("records/<uuid:code>/correct/", views.record_correct, name="record-correct"),
    path("records/<uuid:code>/delete/", views.record_delete, name="record-delete"),
    path("records/jobs/<uuid:code>/", upload_views.record_job, name="record-job"),
    path("records/uploads/<uuid:code>/", upload_views.upload, name="upload"),
    path("records/uploads/<uuid:code>/cancel/", upload_views.upload_cancel, name="upload-cancel"),
    path(
        "organisations/<uuid:code>/records/upload/",
        upload_views.record_upload,
        name="record-upload",
    ),
    path(
        "organisations/<uuid:code>/records/fetch/", upload_views.record_fetch, name="record-fetch"
    ),
    path("scenarios/<uuid:code>/wind/upload/", upload_views.wind_upload, name="wind-upload"),
    path("scenarios/<uuid:code>/wind/fetch/", upload_views.wind_fetch, name="wind-fetch"),
    path("scenarios/<uuid:code>/wind/record/", views.wind_record, name="wind-record"),
]

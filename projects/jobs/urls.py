"""The URL patterns for following and cancelling jobs."""

from django.urls import path

from projects.jobs import views

urlpatterns = [
    path("jobs/<uuid:code>/", views.job_progress, name="job-progress"),
    path("jobs/<uuid:code>/cancel/", views.job_cancel, name="job-cancel"),
]

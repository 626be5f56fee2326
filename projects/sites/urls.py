"""The URL patterns for projects, sites and their history."""

from django.urls import path

from projects.sites import activity_views, project_views, views

urlpatterns = [
    path("", project_views.home, name="home"),
    path("projects/new/", project_views.project_new, name="project-new"),
    path("projects/<uuid:code>/edit/", project_views.project_edit, name="project-edit"),
    path("projects/<uuid:code>/delete/", project_views.project_delete, name="project-delete"),
    path("projects/<uuid:code>/sites/new/", views.site_new, name="site-new"),
    path("sites/<uuid:code>/", views.site, name="site"),
    path("sites/<uuid:code>/edit/", views.site_edit, name="site-edit"),
    path("sites/<uuid:code>/delete/", views.site_delete, name="site-delete"),
    path("scenarios/<uuid:code>/", views.scenario, name="scenario"),
    path("projects/<uuid:code>/history/", activity_views.activity, name="activity"),
    path("scenarios/<uuid:code>/comments/", activity_views.comments, name="comments"),
    path("comments/<uuid:code>/delete/", activity_views.comment_delete, name="comment-delete"),
]

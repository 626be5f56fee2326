"""The URLs of logbooks, their entries, their files and their labels."""

from django.urls import path

from monitoring.logbooks import file_views, label_views, views

urlpatterns = [
    path("logbooks/", views.logbooks, name="logbooks"),
    path("pumps/<uuid:code>/", views.logbook, name="logbook"),
    path("pumps/<uuid:code>/reading/", views.new_reading, name="reading-new"),
    path("pumps/<uuid:code>/event/", views.new_happening, name="happening-new"),
    path("pumps/<uuid:code>/import/", file_views.import_readings, name="readings-import"),
    path("pumps/<uuid:code>/readings.csv", file_views.export_readings, name="readings-export"),
    path("pumps/<uuid:code>/blank-sheets/", file_views.blank_sheets, name="blank-sheets"),
    path("readings/<uuid:code>/", views.correct_reading, name="reading-correct"),
    path("logged-events/<uuid:code>/", views.correct_happening, name="happening-correct"),
    path("photos/<uuid:code>/", views.photo, name="photo"),
    path("pumps/<uuid:code>/label/", label_views.pump_label, name="pump-label"),
    path("projects/<uuid:code>/labels/", label_views.project_labels, name="project-labels"),
]

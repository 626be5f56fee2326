"""The routes of the financial analyses, the ranking and the screening page."""

from django.urls import path

from economics.finance.views import editing, pages, ranking, screening, shared

_SITE = "scenarios/<uuid:code>"
_ROWS = f"{_SITE}/finance/rows/<slug:key>"

urlpatterns = [
    path("screening/", screening.screening, name="screening"),
    path(f"{_SITE}/finance/", pages.overview, name="finance"),
    path(f"{_SITE}/finance/<slug:key>/", pages.analysis, name="analysis"),
    path(f"{_SITE}/finance/<slug:key>/edit/", editing.analysis_edit, name="analysis-edit"),
    path(f"{_SITE}/finance/<slug:key>/remove/", editing.analysis_remove, name="analysis-remove"),
    path(f"{_ROWS}/new/", editing.row_edit, name="analysis-row-new"),
    path(f"{_ROWS}/<uuid:row>/", editing.row_edit, name="analysis-row"),
    path(f"{_ROWS}/<uuid:row>/delete/", editing.row_delete, name="analysis-row-delete"),
    path(f"{_SITE}/ranking/", ranking.page, name="ranking"),
    path(f"{_SITE}/ranking/weights/", ranking.weights, name="ranking-weights"),
    path(f"{_SITE}/ranking/scores/", ranking.scores, name="ranking-scores"),
    path(f"{_SITE}/ranking/<uuid:result>/try/", ranking.try_weights, name="ranking-try"),
    path(f"{_SITE}/ranking/<uuid:result>/save/", ranking.save_weights, name="ranking-save"),
    path(
        "shared/<str:token>/<int:number>/answers/<slug:key>/",
        shared.shared_analysis,
        name="shared-analysis",
    ),
]

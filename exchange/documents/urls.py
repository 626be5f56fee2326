"""The URLs of reports, workbooks, tenders, bids and logos."""

from django.urls import path

from exchange.documents import editing_views as editing
from exchange.documents import views

urlpatterns = [
    path("scenarios/<uuid:code>/documents/", views.documents, name="documents"),
    path("scenarios/<uuid:code>/report.pdf", views.report, name="report"),
    path("scenarios/<uuid:code>/workbook.xlsx", views.site_workbook, name="workbook"),
    path("scenarios/<uuid:code>/tender.pdf", views.tender, name="tender"),
    path("scenarios/<uuid:code>/bids.pdf", views.bids, name="bids"),
    path("scenarios/<uuid:code>/tender/", editing.tender_terms, name="tender-terms"),
    path("scenarios/<uuid:code>/bids/new/", editing.bid_new, name="bid-new"),
    path("bids/<uuid:code>/", editing.bid, name="bid"),
    path("bids/<uuid:code>/delete/", editing.bid_delete, name="bid-delete"),
    path("organisations/<uuid:code>/logo/", editing.logo, name="logo"),
    path("organisations/<uuid:code>/logo.png", editing.logo_picture, name="logo-picture"),
    path("organisations/<uuid:code>/logo/remove/", editing.logo_remove, name="logo-remove"),
    path("shared/<str:token>/<int:number>/report.pdf", views.shared_report, name="shared-report"),
    path(
        "shared/<str:token>/<int:number>/workbook.xlsx",
        views.shared_workbook,
        name="shared-workbook",
    ),
]

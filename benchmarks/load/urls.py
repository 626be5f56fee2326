"""The product's routes, and an empty view to compare them with."""

from django.http import HttpResponse
from django.urls import path

from config.urls import *  # noqa: F403
from config.urls import urlpatterns as product

urlpatterns = [path("empty/", lambda request: HttpResponse(), name="empty"), *product]

"""The routes that edit a scenario's money, pumps, components and quotes."""

from django.urls import path

from economics.systems.inputs import option_views, views

urlpatterns = [
    path("scenarios/<uuid:code>/inputs/", views.inputs, name="inputs"),
    path("scenarios/<uuid:code>/money/", option_views.money, name="money"),
    path("scenarios/<uuid:code>/options/new/", option_views.option_new, name="option-new"),
    path("scenarios/<uuid:code>/options/reset/", option_views.options_reset, name="options-reset"),
    path("options/<uuid:code>/", option_views.option, name="option"),
    path("options/<uuid:code>/delete/", option_views.option_delete, name="option-delete"),
    path("options/<uuid:code>/components/new/", option_views.component_new, name="component-new"),
    path("components/<uuid:code>/", option_views.component, name="component"),
    path("components/<uuid:code>/quote/", views.component_quote, name="component-quote"),
    path("components/<uuid:code>/delete/", option_views.component_delete, name="component-delete"),
]

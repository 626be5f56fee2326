"""The template tag that tells whether a site's answer is behind the catalogue."""

from django import template

from economics.prices.catalogue.staleness import is_behind

register = template.Library()
register.filter("behind_catalogue", is_behind)

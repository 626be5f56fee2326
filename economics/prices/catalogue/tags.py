from django import template

from economics.prices.catalogue.standing import is_behind

register = template.Library()
register.filter("behind_catalogue", is_behind)

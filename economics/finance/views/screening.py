"""The screening page, which gives general advice without a site."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from common.text.preferences import TYPED_IN
from economics.engine.screening import advice_by_wind, screen
from economics.finance.charts.screening import break_even_chart, cost_curves_chart
from economics.finance.forms.screening import BreakEvenForm, GeneralPricesForm
from projects.sites.editing import all_valid


@login_required
@require_safe
def screening(request: HttpRequest) -> HttpResponse:
    place, prices = BreakEvenForm(request.GET), GeneralPricesForm(request.GET)
    context: dict[str, Any] = {"forms": [place, prices]}
    if all_valid([place, prices]):
        if TYPED_IN in request.GET:
            return redirect(reverse("screening", query=place.address() | prices.address()))
        inputs, found = place.part, screen(place.part)
        demand = found.demand_m4_per_day
        context |= {
            "inputs": inputs,
            "found": found,
            "break_even_chart": break_even_chart(inputs, found),
            "curves_chart": cost_curves_chart(prices.part, demand),
            "classes": demand and advice_by_wind(demand, inputs.use == "irrigation"),
        }
    return render(request, "economics/finance/screening.html", context)

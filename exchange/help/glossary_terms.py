"""The glossary: each technical term with its definition."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

# A term is found on a page by its name, or by one of the other forms that follow a bar.
TERMS = [
    (
        pgettext_lazy("term", "Air chamber"),
        _("A sealed pocket of air on the pipe that smooths the pulsing flow of a piston pump."),
    ),
    (pgettext_lazy("term", "Anemometer"), _("The instrument that measures the wind's speed.")),
    (
        pgettext_lazy("term", "Annual cost"),
        _(
            "The investment spread over its service life with interest, plus one year's "
            "maintenance, labour and fuel."
        ),
    ),
    (
        pgettext_lazy("term", "Annuity factor|annuity"),
        _(
            "The share of an investment that must be paid each year to repay it, with interest, "
            "over its service life."
        ),
    ),
    (
        pgettext_lazy("term", "Appraise|appraising|appraised"),
        _("To calculate a site's pump sizes and costs from its inputs and the current prices."),
    ),
    (
        pgettext_lazy("term", "Availability"),
        _(
            "The share of the time in which a wind pump delivers more than a tenth of its mean "
            "flow. For an installed pump, it is the share of the time in which the pump is in "
            "working order."
        ),
    ),
    (pgettext_lazy("term", "Bore"), _("The inside diameter of a pump's cylinder, or of a pipe.")),
    (pgettext_lazy("term", "Break-even"), _("The value at which two choices cost the same.")),
    (
        pgettext_lazy("term", "Calibration"),
        _("Fitting a pump's output curve to its meter readings."),
    ),
    (pgettext_lazy("term", "Calm spell"), _("A period in which there is too little wind to pump.")),
    (
        pgettext_lazy("term", "Capacity factor"),
        _("The annual output, as a share of the output at rated power all year."),
    ),
    (
        pgettext_lazy("term", "Cash flow"),
        _("The money received in a year, minus the money paid out."),
    ),
    (
        pgettext_lazy("term", "Clearness index"),
        _("The share of the solar irradiation above the atmosphere that reaches the ground."),
    ),
    (
        pgettext_lazy("term", "Cost of water|unit cost"),
        _("The annual cost, divided by the volume of water that is used in a year."),
    ),
    (
        pgettext_lazy("term", "Crop coefficient"),
        _("The water that a crop uses, as a multiple of what well-watered grass uses."),
    ),
    (
        pgettext_lazy("term", "Cut-in"),
        _("The wind speed at which a wind pump or turbine starts to produce output."),
    ),
    (
        pgettext_lazy("term", "Delivery pipe"),
        _("The pipe that carries the water from the well to the tank."),
    ),
    (
        pgettext_lazy("term", "Depreciation"),
        _(
            "The part of an investment that a business may deduct from its taxable income each "
            "year."
        ),
    ),
    (
        pgettext_lazy("term", "Derating"),
        _("The share of an engine's rated power that the pump uses."),
    ),
    (
        pgettext_lazy("term", "Design month"),
        _(
            "The month that needs the largest pump, because its demand is highest in relation to "
            "its wind."
        ),
    ),
    (
        pgettext_lazy("term", "Design wind speed"),
        _(
            "The wind speed at which the rotor and the pump are most efficient together. A larger "
            "pump has a higher design wind speed: it delivers more water in strong wind, but "
            "stands still more often."
        ),
    ),
    (pgettext_lazy("term", "Downtime"), _("The time in which a pump is out of service.")),
    (
        pgettext_lazy("term", "Drawdown"),
        _("The distance by which the water level in a well falls during pumping."),
    ),
    (
        pgettext_lazy("term", "Drop pipe"),
        _("The pipe in the well on which the cylinder or the submersible pump hangs."),
    ),
    (
        pgettext_lazy("term", "Dry spell"),
        _("The time from the first hour of unmet demand until the demand is met again."),
    ),
    (
        pgettext_lazy("term", "Economic analysis|economic view"),
        _(
            "Costs to the country as a whole, without taxes and subsidies. A financial analysis "
            "counts what the owner pays."
        ),
    ),
    (
        pgettext_lazy("term", "Effective rain"),
        _("The part of the rain that a crop's roots can use."),
    ),
    (
        pgettext_lazy("term", "Energy production coefficient"),
        _(
            "A wind pump's mean output, divided by its output at peak efficiency in a steady wind "
            "of the same mean speed."
        ),
    ),
    (
        pgettext_lazy("term", "Evapotranspiration|ET0|ET₀"),
        _(
            "The water that soil and plants lose to the air. The reference value, ET0, is for "
            "well-watered grass."
        ),
    ),
    (
        pgettext_lazy("term", "Ex-factory price|ex factory"),
        _("The price at the factory, before freight, duty and installation."),
    ),
    (
        pgettext_lazy("term", "Exploitation factor"),
        _("The share of the water pumped that is used."),
    ),
    (
        pgettext_lazy("term", "First estimate"),
        _(
            "A quick result from monthly means, which is shown until the hourly simulation has "
            "finished."
        ),
    ),
    (
        pgettext_lazy("term", "Fleet"),
        _("The installed pumps of a project, with their measured output."),
    ),
    (
        pgettext_lazy("term", "Furling|furl"),
        _(
            "The rotor turns out of a strong wind to protect itself, so its output stops "
            "increasing."
        ),
    ),
    (
        pgettext_lazy("term", "GeoJSON"),
        _("A file format for locations, which mapping programs can open."),
    ),
    (
        pgettext_lazy("term", "Grace period|grace"),
        _("The first years of a loan, in which only interest is paid."),
    ),
    (pgettext_lazy("term", "Gross margin"), _("A crop's sales, less the costs of growing it.")),
    (pgettext_lazy("term", "Hub"), _("The centre of the rotor, at the top of the tower.")),
    (
        pgettext_lazy("term", "Hydraulic power|hydraulic energy|hydraulic kWh"),
        _("The useful power that lifts the water: flow × specific weight of water × total head."),
    ),
    (
        pgettext_lazy("term", "Internal rate of return|rate of return|IRR"),
        _("The interest rate at which an investment's gains just repay its costs."),
    ),
    (
        pgettext_lazy("term", "Latin hypercube"),
        _("A method of random sampling that covers the range of each input evenly."),
    ),
    (
        pgettext_lazy("term", "Levelised cost"),
        _(
            "The constant price for each unit produced that would repay all the costs, with "
            "interest."
        ),
    ),
    (
        pgettext_lazy("term", "Life-cycle cost"),
        _(
            "The present value of a pump's investment, running costs and replacements over the "
            "period of analysis."
        ),
    ),
    (
        pgettext_lazy("term", "Long-term correction"),
        _(
            "The scaling of a short wind record by comparison with many years of wind at a nearby "
            "station."
        ),
    ),
    (
        pgettext_lazy("term", "Maintenance"),
        _("The routine servicing and the repairs that keep equipment working."),
    ),
    (
        pgettext_lazy("term", "Mark-up"),
        _("A percentage that is added to an ex-factory price for freight, duty or installation."),
    ),
    (
        pgettext_lazy("term", "Mean time between failures"),
        _("The hours in which a pump was in working order, divided by the number of breakdowns."),
    ),
    (
        pgettext_lazy("term", "Model-estimated"),
        _("Estimated by an AI model, with no quote or measurement behind it."),
    ),
    (
        pgettext_lazy("term", "Normalisation"),
        _("The conversion of values in different units into scores that can be added."),
    ),
    (
        pgettext_lazy("term", "Overall coefficient"),
        _("The share of the wind's power that becomes hydraulic power."),
    ),
    (
        pgettext_lazy("term", "Overflow"),
        _("Water that could be pumped while the tank is full, and therefore cannot be used."),
    ),
    (
        pgettext_lazy("term", "Own funds|own means"),
        _("The savings that a household can put into the investment."),
    ),
    (
        pgettext_lazy("term", "Payback period|payback|pay-back"),
        _("The time until the savings or earnings from an investment equal its cost."),
    ),
    (
        pgettext_lazy("term", "Peak power|Wp"),
        _("The power of a solar array in full sun, under standard test conditions."),
    ),
    (
        pgettext_lazy("term", "Percentile|P10|P50|P90"),
        _("The value that a given share of the cases stay below."),
    ),
    (
        pgettext_lazy("term", "Persistence|autocorrelation"),
        _(
            "A number from 0 to 1 that shows how similar the wind of one hour or day is to the "
            "wind of the previous one."
        ),
    ),
    (
        pgettext_lazy("term", "Power coefficient"),
        _("The share of the wind's power through the rotor that becomes useful power."),
    ),
    (
        pgettext_lazy("term", "Present value|NPV"),
        _("The value today of payments in later years, discounted at the interest rate."),
    ),
    (
        pgettext_lazy("term", "Price book"),
        _(
            "A list of prices in one currency and year. A project keeps its version of the price "
            "book until somebody chooses a newer version."
        ),
    ),
    (
        pgettext_lazy("term", "Price index"),
        _("A number for each year that shows how much prices in one currency have risen."),
    ),
    (
        pgettext_lazy("term", "Pumping height"),
        _(
            "The height from the water level during pumping to the tank's inlet. The total head "
            "is the pumping height plus the friction loss in the pipes."
        ),
    ),
    (
        pgettext_lazy("term", "Quality factor"),
        _(
            "The hydraulic power, divided by the rotor area and by the cube of the mean wind "
            "speed, in metric units."
        ),
    ),
    (
        pgettext_lazy("term", "Quote"),
        _("A supplier's price for one stated size. A quote does not apply to any other size."),
    ),
    (
        pgettext_lazy("term", "Rank correlation"),
        _("A number from −1 to 1 that shows how consistently one quantity rises with another."),
    ),
    (
        pgettext_lazy("term", "Real interest|real rate"),
        _("The interest rate after inflation is removed."),
    ),
    (
        pgettext_lazy("term", "Reference area"),
        _(
            "The hydraulic power, divided by the wind power per unit of area. The rotor area that "
            "is needed is proportional to it."
        ),
    ),
    (
        pgettext_lazy("term", "Reliability target"),
        _(
            "The limits on unmet demand and dry spells, and the minimum storage, that every "
            "system must meet."
        ),
    ),
    (
        pgettext_lazy("term", "Residual value|salvage"),
        _("The value that equipment still has at the end of the period of analysis."),
    ),
    (
        pgettext_lazy("term", "Revision"),
        _(
            "A published copy of a project's results. It never changes, so it always shows what "
            "the client saw."
        ),
    ),
    (
        pgettext_lazy("term", "Rotor"),
        _(
            "The wheel of blades that the wind turns. A rotor of twice the diameter captures four "
            "times the power."
        ),
    ),
    (
        pgettext_lazy("term", "Roughness"),
        _(
            "A length that describes how much trees, crops and buildings slow the wind near the "
            "ground."
        ),
    ),
    (
        pgettext_lazy("term", "Running cost"),
        _("The cost of one year's maintenance, labour and fuel."),
    ),
    (
        pgettext_lazy("term", "Scenario"),
        _(
            "One set of inputs for a site. Only the chosen scenario is included in the project's "
            "totals."
        ),
    ),
    (
        pgettext_lazy("term", "Screening only"),
        _(
            "The answer is good enough to decide what to study further, but not to buy a pump. It "
            "is based on estimated prices, an untested well or a short wind record."
        ),
    ),
    (
        pgettext_lazy("term", "Sensitivity index"),
        _("The percentage change in a result for a change of one percent in an input."),
    ),
    (
        pgettext_lazy("term", "Service life"),
        _("The time for which equipment lasts before it must be replaced."),
    ),
    (
        pgettext_lazy("term", "Site file"),
        _("A small text file that contains all the inputs of a site, in metric units."),
    ),
    (
        pgettext_lazy("term", "Solar irradiation|irradiation"),
        _("The solar energy that falls on a unit of area in a day."),
    ),
    (
        pgettext_lazy("term", "Spider chart|spider"),
        _(
            "A chart with one line for each input. The slope of a line shows the effect of that "
            "input."
        ),
    ),
    (
        pgettext_lazy("term", "Standard error"),
        _(
            "The likely difference between a fitted value and the true value that is caused by "
            "scatter in the data."
        ),
    ),
    (
        pgettext_lazy("term", "Starting nozzle"),
        _("A small hole through the piston, which lets the rotor start at a lower wind speed."),
    ),
    (
        pgettext_lazy("term", "Static water level|static level"),
        _("The depth of the water in a well that has not been pumped for some hours."),
    ),
    (
        pgettext_lazy("term", "Stroke volume"),
        _("The volume of water that a piston pump lifts in one stroke."),
    ),
    (
        pgettext_lazy("term", "Suction limit|suction"),
        _("The greatest height above the water level from which a pump can draw water."),
    ),
    (
        pgettext_lazy("term", "Sweep"),
        _("A study that recalculates the answer for each value in a range of inputs."),
    ),
    (
        pgettext_lazy("term", "Switching value"),
        _("The value of an input at which another pump becomes the cheapest."),
    ),
    (
        pgettext_lazy("term", "Synthetic hours|synthetic"),
        _(
            "Hourly wind speeds that are generated to match the monthly means, when there is no "
            "hourly record."
        ),
    ),
    (pgettext_lazy("term", "Tariff"), _("The price that users pay for their water.")),
    (
        pgettext_lazy("term", "Tip-speed ratio|tip speed ratio"),
        _("The speed of the blade tips, divided by the wind speed."),
    ),
    (
        pgettext_lazy("term", "Tornado study|tornado"),
        _("A study that changes one input at a time, and ranks the inputs by their effect."),
    ),
    (
        pgettext_lazy("term", "Total head|head"),
        _(
            "The height through which water is lifted, from its level in the well to the outlet, "
            "plus the friction loss in the pipes."
        ),
    ),
    (
        pgettext_lazy("term", "Transmission ratio"),
        _("The number of pump strokes for each turn of the rotor."),
    ),
    (
        pgettext_lazy("term", "Typical year"),
        _("Twelve real months from different years, each chosen because its weather was typical."),
    ),
    (
        pgettext_lazy("term", "Unmet demand|unmet"),
        _("The water that is needed but that the pump and the tank cannot supply."),
    ),
    (
        pgettext_lazy("term", "Volumetric efficiency"),
        _("The share of a cylinder's swept volume that is delivered, after leaks."),
    ),
    (
        pgettext_lazy("term", "Weibull k|Weibull"),
        _(
            "A number that describes how steady the wind is. It is about 2 inland, and 3 or more "
            "in trade winds."
        ),
    ),
    (
        pgettext_lazy("term", "Well yield|well's yield"),
        _("The flow that a well can supply continuously without running dry."),
    ),
    (
        pgettext_lazy("term", "Wind rose"),
        _("A chart of how often the wind comes from each direction."),
    ),
    (
        pgettext_lazy("term", "Wind run"),
        _(
            "The distance that the wind has travelled past a cup anemometer. The wind run divided "
            "by the time is the mean wind speed."
        ),
    ),
]

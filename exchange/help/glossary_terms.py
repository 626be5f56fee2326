"""The terms of the trade, each with its line of help."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

# A term is found on a page by its name, or by one of the other forms that follow a bar.
TERMS = [
    (
        pgettext_lazy("term", "Air chamber"),
        _("A sealed pocket of air on the pipe that evens out a piston pump's pulses."),
    ),
    (pgettext_lazy("term", "Anemometer"), _("The instrument that measures the wind's speed.")),
    (
        pgettext_lazy("term", "Annual cost"),
        _(
            "The investment spread over its life with interest, plus a year's upkeep, labour and "
            "fuel."
        ),
    ),
    (
        pgettext_lazy("term", "Annuity factor|annuity"),
        _(
            "The share of a sum that must be paid each year to repay it, with interest, over its "
            "life."
        ),
    ),
    (
        pgettext_lazy("term", "Appraise|appraising|appraised"),
        _("Work out a site's pumps, costs and verdict from its inputs and today's prices."),
    ),
    (
        pgettext_lazy("term", "Availability"),
        _(
            "The share of the time in which a wind pump gives more than a tenth of its mean flow. "
            "For an installed pump, the share of the time that it is fit to work."
        ),
    ),
    (pgettext_lazy("term", "Bore"), _("The inside diameter of a pump's cylinder, or of a pipe.")),
    (pgettext_lazy("term", "Break-even"), _("The value at which two choices cost the same.")),
    (
        pgettext_lazy("term", "Calibration"),
        _("Fitting a pump's output curve to what its meters showed."),
    ),
    (pgettext_lazy("term", "Calm spell"), _("A run of hours with too little wind to pump.")),
    (
        pgettext_lazy("term", "Capacity factor"),
        _("A year's output, as a share of what the rated power would give."),
    ),
    (pgettext_lazy("term", "Cash flow"), _("What comes in during a year, less what is paid out.")),
    (
        pgettext_lazy("term", "Clearness index"),
        _("The share of the sunshine above the atmosphere that reaches the ground."),
    ),
    (
        pgettext_lazy("term", "Crop coefficient"),
        _("The water that a crop uses, as a multiple of what well-watered grass uses."),
    ),
    (pgettext_lazy("term", "Cut-in"), _("The wind speed at which a rotor starts to deliver.")),
    (
        pgettext_lazy("term", "Depreciation"),
        _(
            "The part of an investment that a business may deduct from its taxable income each "
            "year."
        ),
    ),
    (
        pgettext_lazy("term", "Derating"),
        _("The share of an engine's rated power that the pump takes."),
    ),
    (
        pgettext_lazy("term", "Design month"),
        _("The month that needs the largest pump, because its demand is highest against its wind."),
    ),
    (
        pgettext_lazy("term", "Design wind speed"),
        _(
            "The wind in which rotor and pump work best together. A larger pump raises it, and so "
            "gives more water in strong wind but stands still more often."
        ),
    ),
    (pgettext_lazy("term", "Drawdown"), _("How far the water in a well falls while it is pumped.")),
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
            "A wind pump's mean output, as a multiple of what it would give at its best efficiency "
            "in a steady wind of the mean speed."
        ),
    ),
    (
        pgettext_lazy("term", "Evapotranspiration|ET0|ET₀"),
        _(
            "The water that soil and plants give off to the air. The reference is well-watered "
            "grass."
        ),
    ),
    (
        pgettext_lazy("term", "Ex factory"),
        _("A price at the maker's gate, before freight, duty and installation."),
    ),
    (
        pgettext_lazy("term", "Exploitation factor"),
        _("The share of the water pumped that is used."),
    ),
    (
        pgettext_lazy("term", "Fleet"),
        _("A project's installed pumps, with what they really deliver."),
    ),
    (
        pgettext_lazy("term", "Furling|furl"),
        _("The rotor turns out of a strong wind to protect itself, and so pumps no faster."),
    ),
    (pgettext_lazy("term", "GeoJSON"), _("A file of places that mapping programs open.")),
    (
        pgettext_lazy("term", "Grace period|grace"),
        _("The first years of a loan, in which only interest is paid."),
    ),
    (pgettext_lazy("term", "Gross margin"), _("A crop's sales, less the costs of growing it.")),
    (
        pgettext_lazy("term", "Head"),
        _(
            "The height through which water is lifted, from its level in the well to the outlet, "
            "plus an allowance for friction in the pipes."
        ),
    ),
    (pgettext_lazy("term", "Hub"), _("The centre of the rotor, at the top of the tower.")),
    (
        pgettext_lazy("term", "Hydraulic power|hydraulic energy|hydraulic kWh"),
        _("What the water itself gains by being lifted: its flow times its weight times the head."),
    ),
    (
        pgettext_lazy("term", "Internal rate of return|rate of return|IRR"),
        _("The interest rate at which an investment's gains just repay its costs."),
    ),
    (pgettext_lazy("term", "Irradiation"), _("The sun's energy that falls on an area in a day.")),
    (
        pgettext_lazy("term", "Latin hypercube"),
        _("A way to draw random cases that covers each input's range evenly."),
    ),
    (
        pgettext_lazy("term", "Levelised cost"),
        _(
            "The one steady price for each unit produced that would repay all the costs, with "
            "interest."
        ),
    ),
    (
        pgettext_lazy("term", "Life-cycle cost"),
        _(
            "The present value of all that a pump costs to buy, run and replace over the years "
            "counted."
        ),
    ),
    (
        pgettext_lazy("term", "Long-term correction"),
        _(
            "Scales a short wind record by how its months compare with many years at a nearby "
            "place."
        ),
    ),
    (
        pgettext_lazy("term", "Mark-up"),
        _("A share added to a price ex factory for freight, duty or installation."),
    ),
    (
        pgettext_lazy("term", "Mean time between failures"),
        _("The hours that a pump is fit to work, for each breakdown."),
    ),
    (
        pgettext_lazy("term", "Normalisation"),
        _("Turns values in different units into scores that can be added."),
    ),
    (
        pgettext_lazy("term", "Overall coefficient"),
        _("The share of the wind's power that reaches the water."),
    ),
    (
        pgettext_lazy("term", "Own means"),
        _("The household's savings that can go into the investment."),
    ),
    (
        pgettext_lazy("term", "Pay-back|payback"),
        _("The time until what an investment saves or earns adds up to what it cost."),
    ),
    (
        pgettext_lazy("term", "Peak power|Wp"),
        _("What a solar array gives in full sun under standard test conditions."),
    ),
    (
        pgettext_lazy("term", "Percentile|P10|P50|P90"),
        _("The value that a given share of the cases stay below."),
    ),
    (
        pgettext_lazy("term", "Persistence|autocorrelation"),
        _("From 0 to 1, how much the wind of one hour or day is like that of the one before."),
    ),
    (
        pgettext_lazy("term", "Power coefficient"),
        _("The share of the wind's power through the rotor that is put to use."),
    ),
    (
        pgettext_lazy("term", "Present value|NPV"),
        _("What sums that fall due in later years are worth today, once interest is taken off."),
    ),
    (
        pgettext_lazy("term", "Price book"),
        _(
            "A list of prices in one currency and year. A project keeps the version that it chose "
            "until somebody moves it to a newer one."
        ),
    ),
    (
        pgettext_lazy("term", "Price index"),
        _("A number for each year that says how prices in one currency have risen."),
    ),
    (
        pgettext_lazy("term", "Pumping height"),
        _(
            "From the water's level while it is pumped up to the tank's inlet. The head adds the "
            "pipe's friction to it."
        ),
    ),
    (
        pgettext_lazy("term", "Quality factor"),
        _(
            "The power given to the water, divided by the rotor's area and the cube of the mean "
            "wind, in metric units."
        ),
    ),
    (
        pgettext_lazy("term", "Quote"),
        _("A supplier's price for one stated size. It no longer holds when the size changes."),
    ),
    (
        pgettext_lazy("term", "Rank correlation"),
        _("From −1 to 1, how steadily one quantity rises with another."),
    ),
    (pgettext_lazy("term", "Real interest|real rate"), _("Interest less inflation.")),
    (
        pgettext_lazy("term", "Reference area"),
        _(
            "Hydraulic power divided by the wind's power on a unit of area. The rotor's area is in "
            "proportion to it."
        ),
    ),
    (
        pgettext_lazy("term", "Residual value|salvage"),
        _("What equipment is still worth at the end of the years counted."),
    ),
    (
        pgettext_lazy("term", "Revision"),
        _("A frozen copy of a project's results, which stays as the client saw it."),
    ),
    (
        pgettext_lazy("term", "Rotor"),
        _("The wheel of blades. Twice the diameter catches four times the wind's power."),
    ),
    (
        pgettext_lazy("term", "Roughness"),
        _("How much trees, crops and buildings slow the wind near the ground, given as a length."),
    ),
    (
        pgettext_lazy("term", "Scenario"),
        _("One set of inputs for a site. Only the chosen one counts in the project's totals."),
    ),
    (
        pgettext_lazy("term", "Screening only"),
        _(
            "Good enough to choose what to look into, but not to buy: the answer rests on "
            "estimated prices, an untested well or a short wind record."
        ),
    ),
    (
        pgettext_lazy("term", "Sensitivity index"),
        _("A result's change in percent, for each percent of change in an input."),
    ),
    (
        pgettext_lazy("term", "Site file"),
        _("A small text file with all of a site's inputs, in metric units, to keep or to send."),
    ),
    (
        pgettext_lazy("term", "Spider chart|spider"),
        _("A chart with a line for each input, whose slope shows its effect."),
    ),
    (
        pgettext_lazy("term", "Spilled water|spilled|spill"),
        _("Water that could be pumped while the tank is full, and so is of no use."),
    ),
    (
        pgettext_lazy("term", "Standard error"),
        _("How far a fitted value is likely to be from the true one, through scatter alone."),
    ),
    (
        pgettext_lazy("term", "Starting nozzle"),
        _("A small leak through the piston, which lets the rotor start in less wind."),
    ),
    (
        pgettext_lazy("term", "Static level|static water level"),
        _("The depth of the water in a well that has not been pumped for some hours."),
    ),
    (
        pgettext_lazy("term", "Stroke volume"),
        _("The water that a piston pump lifts in one stroke."),
    ),
    (pgettext_lazy("term", "Suction"), _("The height by which a pump stands above the water.")),
    (
        pgettext_lazy("term", "Sweep"),
        _("A study that works the answer out again for each of a range of inputs."),
    ),
    (
        pgettext_lazy("term", "Switching value"),
        _("The value of an input at which another pump becomes the cheapest."),
    ),
    (
        pgettext_lazy("term", "Synthetic hours|synthetic"),
        _("Hourly wind made up to match the monthly means, where no hourly record is at hand."),
    ),
    (pgettext_lazy("term", "Tariff"), _("The price that users pay for their water.")),
    (
        pgettext_lazy("term", "Tip-speed ratio|tip speed ratio"),
        _("The speed of the blades' tips, divided by that of the wind."),
    ),
    (
        pgettext_lazy("term", "Tornado"),
        _("A study that moves one input at a time, and ranks the inputs by their effect."),
    ),
    (
        pgettext_lazy("term", "Transmission ratio"),
        _("The pump's strokes for each turn of the rotor."),
    ),
    (
        pgettext_lazy("term", "Typical year"),
        _("Twelve real months from different years, each chosen for its usual weather."),
    ),
    (
        pgettext_lazy("term", "Unit cost|cost of water"),
        _("The annual cost, divided by the water that is put to use in a year."),
    ),
    (
        pgettext_lazy("term", "Unmet demand|unmet|shortfall"),
        _("Water that is needed when the pump and the tank can't supply it."),
    ),
    (pgettext_lazy("term", "Upkeep"), _("Maintenance and repairs.")),
    (
        pgettext_lazy("term", "Volumetric efficiency"),
        _("The share of a cylinder's swept volume that is delivered, after leaks."),
    ),
    (
        pgettext_lazy("term", "Weibull k|Weibull"),
        _("How steady the wind is: about 2 inland, and 3 or more in trade winds."),
    ),
    (
        pgettext_lazy("term", "Well yield|well's yield"),
        _("The flow that a well can keep up without running dry."),
    ),
    (pgettext_lazy("term", "Wind rose"), _("A chart of how often the wind comes from each side.")),
    (
        pgettext_lazy("term", "Wind run"),
        _(
            "The distance of wind that has passed a cup counter. Divided by the time, it is the "
            "mean speed."
        ),
    ),
    (
        pgettext_lazy("term", "Withheld"),
        _("Left out, because the price book lacks a rate, index or mark-up to convert it."),
    ),
]

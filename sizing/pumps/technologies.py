"""The name and the chart colour of each pump technology."""

from itertools import cycle

from django.utils.translation import gettext_lazy

from common.charts import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from sizing.engine.technologies import FACTS

_COLOURS = (BLUE, ORANGE, INK, RED, PURPLE, GREEN, GREY, SKY, "#8C510A", "#332288")

TECHNOLOGIES = {key: gettext_lazy(facts.label) for key, facts in FACTS.items()}
TECHNOLOGY_COLOURS = dict(zip(FACTS, cycle(_COLOURS)))

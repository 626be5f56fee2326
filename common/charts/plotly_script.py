"""What a page must know of Plotly's script to run it under the content security policy."""

import re
from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders

SCRIPT = "plotly/plotly.min.js"


@cache
def map_styles_id() -> str:
    """Return the id of the element that stops Plotly from adding its map styles.

    The policy refuses them, and Windwell draws no Plotly map. The id changes with Plotly's version.
    """
    script = Path(str(finders.find(SCRIPT))).read_bytes()
    found = re.search(rb'getElementById\("([0-9a-f]{64})"\)', script)
    return found[1].decode() if found else ""

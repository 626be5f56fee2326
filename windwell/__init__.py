"""Windwell from Python, with no database and without Django set up. See docs/commands.md."""

from common.engine.messages import InputError
from common.version import __version__
from exchange.engine.scripting import appraise, read_site, read_wind, recommend

__all__ = ["InputError", "__version__", "appraise", "read_site", "read_wind", "recommend"]

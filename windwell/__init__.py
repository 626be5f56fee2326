"""Windwell's Python interface, which needs no database and no Django setup."""

from common.engine.messages import InputError
from common.version import __version__
from exchange.engine.scripting import appraise, read_site, read_wind, recommend

__all__ = ["InputError", "__version__", "appraise", "read_site", "read_wind", "recommend"]

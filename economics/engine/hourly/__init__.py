"""Costs weighed against the hour-by-hour simulation: see docs/hourly.md."""

from common.engine.moved import forward_moved_modules

forward_moved_modules()

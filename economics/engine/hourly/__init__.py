"""The appraisal that takes its water from the hour-by-hour simulation."""

from common.engine.moved import forward_moved_modules

forward_moved_modules()

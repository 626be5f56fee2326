"""The hour-by-hour method of docs/systems.md. Only `loops` imports numba, and it is loaded late."""

from common.engine.moved import forward_moved_modules

forward_moved_modules()

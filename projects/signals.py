"""The signals through which this app calls the later apps, which it can't import.

Signals about changes are sent inside a transaction.
"""

from django.dispatch import Signal

organisation_founded = Signal()
"""Takes `organisation` and `user`."""

scenario_started = Signal()
"""Takes `scenario`, which is new and empty and wants its starting values."""

scenario_changed = Signal()
"""Takes `scenario` and `user`, after any change to its inputs."""

us_sizes_asked = Signal()
"""Takes `project`. A receiver returns whether its new sites buy pipes and tanks in US sizes."""

inputs_checking = Signal()
"""Takes `scenario` and `site`, its tables as a form would save them. A receiver may refuse them.

It is sent outside a transaction.
"""

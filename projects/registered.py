"""This app's kinds of job and of import. Importing a kind's module registers it."""

import projects.imports.running  # noqa: F401

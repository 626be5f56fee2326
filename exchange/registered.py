"""This app's kinds of job and of import. Importing a kind's module registers it."""

import exchange.api.jobs
import exchange.archive.jobs
import exchange.assumptions.jobs
import exchange.climate.jobs
import exchange.portfolio.imports.kind
import exchange.portfolio.jobs
import exchange.shortlist.checking  # noqa: F401

"""This app's kinds of job and of import. Importing a kind's module registers it."""

import economics.prices.books.importing
import economics.prices.catalogue.importing
import economics.prices.project.repricing
import economics.studies.interest_job
import economics.studies.jobs
import economics.systems.batches
import economics.systems.jobs
import economics.systems.reliability.jobs  # noqa: F401

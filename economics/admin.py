"""Registers the admin pages of price books and annuity tables."""

import economics.prices.admin  # noqa: F401

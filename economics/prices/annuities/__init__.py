"""The pages of annuity tables."""

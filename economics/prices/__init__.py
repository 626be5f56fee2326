"""Price books, annuity tables, an organisation's own windmills, and the prices that a site gets."""

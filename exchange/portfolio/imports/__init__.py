"""Importing a spreadsheet or a register of sites, and undoing that."""

"""Quantities, numbers and names as text, in the reader's language and units."""

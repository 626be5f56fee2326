"""A site's pumping systems: their inputs, their stored results, and the pages that show them."""

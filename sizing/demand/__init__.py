"""The pages that work out a site's water demand, and its well's yield from a test."""

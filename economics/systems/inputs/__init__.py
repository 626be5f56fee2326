"""The pumps that a site compares, with their components, quotes and the site's money."""

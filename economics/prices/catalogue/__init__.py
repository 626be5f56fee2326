"""An organisation's own windmills, and a site's selection from the catalogue."""

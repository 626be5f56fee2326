"""An organisation's own mills, and what a site takes from the catalogue."""

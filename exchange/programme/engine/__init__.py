"""The calculation of a programme's totals from its sites. Nothing here imports Django."""

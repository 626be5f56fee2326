"""Site files, site spreadsheets and the published checks. Nothing here imports Django."""

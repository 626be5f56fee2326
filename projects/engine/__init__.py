"""The parts of a site's description that name no pump. Nothing here imports Django."""

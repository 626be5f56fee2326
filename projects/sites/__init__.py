"""Projects, sites and scenarios: their pages, and the way in which their inputs are changed."""

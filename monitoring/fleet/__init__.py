"""The condition of all of a project's pumps, and the values that they give for new sites."""

"""The Money tab: the owner's finances, the ranking by criteria, and screening."""

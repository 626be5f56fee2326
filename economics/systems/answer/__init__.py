"""What lies between a stored recommendation and the Answer page."""

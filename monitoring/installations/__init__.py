"""What was built at a site, and what its logbook shows about it."""

"""Finding the wind, solar irradiation, temperature and time zone of sites from coordinates."""

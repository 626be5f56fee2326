"""A pump's logbook: its readings and events, from pages, files and the API."""

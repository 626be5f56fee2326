"""Middleware that saves each submitted form once, and keeps it if it can't be saved."""

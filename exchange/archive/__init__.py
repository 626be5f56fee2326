"""Export and import of a whole project as one zip file."""

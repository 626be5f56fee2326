"""What every app shares. Nothing here knows of a pump or a person."""

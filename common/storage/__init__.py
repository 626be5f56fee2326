"""What to do when the disk is full, or the embedded database is locked."""

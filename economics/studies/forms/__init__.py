"""The forms that start a study, and the one that chooses what its page shows."""

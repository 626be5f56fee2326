"""A project's prices: its price book, its own prices, and the repricing of its sites."""

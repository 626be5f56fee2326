"""Units, numbers, limits and messages, which every engine shares. Nothing here imports Django."""

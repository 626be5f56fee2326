"""People browse and edit while a study runs: `python -m benchmarks.load`. It needs Linux."""

"""The analysis of a wind record: statistics, faults and long-term correction."""

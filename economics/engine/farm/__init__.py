"""A pump's finances for a household: the farm analysis of Mueller (1984), and tariffs."""

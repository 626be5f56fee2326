"""The forms of the owner's finances."""

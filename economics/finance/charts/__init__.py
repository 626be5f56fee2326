"""The charts of the owner's finances."""

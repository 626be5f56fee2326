"""The pages of the owner's finances."""

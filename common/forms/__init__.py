"""Form fields for quantities, the layout of forms, and the merging of two edits."""

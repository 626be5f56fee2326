"""Price books: their drafts, files, imports and pages."""

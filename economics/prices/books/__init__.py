"""Reading, drafting, importing and publishing price books."""

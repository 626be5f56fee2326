"""The steps that every spreadsheet import shares: upload, preview, confirm and undo.

An app defines an `ImportKind` in its `imports` module, and its view calls `upload_page`.
"""

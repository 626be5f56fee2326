"""The English templates that each release could store, marked so that they stay translated.

Results, previews, records and histories store a `Message` with its template, which is translated
when it is shown. Rewording the source would drop the old template from the catalogues. Only
`makemessages` reads these modules, and `tests/releases/messages.py` writes one for each release.
"""

"""Which limit holds for which route. The API applies its own, once it knows the key's user."""

from common.engine import limits
from common.engine.limits import Rate

FILE_BYTES = {
    "record-upload": limits.GRID_FILE_BYTES,
    "wind-upload": limits.GRID_FILE_BYTES,
    "demand-climate": limits.CLIMWAT_BYTES,
    "sites-upload": limits.SITE_SHEET_BYTES,
    "price-version-import": limits.PRICE_SHEET_BYTES,
    "readings-import": limits.LOGBOOK_SHEET_BYTES,
    "site-import": limits.SITE_FILE_BYTES,
    "logo": limits.LOGO_BYTES,
    **dict.fromkeys(("reading-new", "happening-new", "outbox"), limits.PHOTO_BYTES),
    "archive-import": limits.ARCHIVE_BYTES,
}
"""The routes that take a file."""


def _each(rate: Rate, *routes: str) -> dict[str, Rate]:
    return dict.fromkeys(routes, rate)


READING = {
    **_each(limits.DOWNLOADS, "report", "workbook", "tender", "bids", "archive-download"),
    **_each(limits.DOWNLOADS, "study-csv", "study-xlsx", "readings-export"),
    **_each(limits.DOWNLOADS, "price-version-export", "annuity-table-export"),
    **_each(limits.DOWNLOADS, "sites-csv", "sites-geojson", "sites-bulk", "sites-template-xlsx"),
    **_each(limits.DOWNLOADS, "programme-pdf", "programme-xlsx", "shortlist"),
    **_each(limits.LINK_DOWNLOADS, "shared-programme-pdf", "shared-programme-xlsx"),
    **_each(limits.LINK_DOWNLOADS, "shared-report", "shared-workbook", "shared-site-export"),
}
"""For GET and HEAD. Counting writes to the database, so no ordinary page belongs here."""

SENDING = {
    **_each(limits.UPLOADS, *FILE_BYTES, "upload", "sites-preview", "import", "import-undo"),
    **_each(limits.ARCHIVES, "archive-import", "project-archive"),
    **_each(limits.STARTS, "study-tornado", "study-sweep", "study-risk", "interest-sweep"),
    **_each(limits.STARTS, "speed-classes", "sites-bulk", "sites-assume"),
    **_each(limits.FETCHES, "record-fetch", "wind-fetch", "wind-climate"),
    **_each(limits.INVITATIONS, "organisation-people", "project-people"),
    **_each(limits.SIGN_INS, "account_login"),
    **_each(limits.SIGN_UPS, "account_signup"),
    **_each(limits.RESETS, "account_reset_password", "account_reset_password_from_key"),
}
"""For POST."""

ONLY_WITH_PARAMETER = {"shortlist": "download"}
"""Routes that are an ordinary page, and are counted only when the query asks for a file."""
NOT_WITH_BUTTON = {"sites-assume": "add"}
"""Routes whose form has a button that only adds a field to the form, and is not counted."""

STARTING_JOBS = {
    *(r for r, rate in SENDING.items() if rate in (limits.STARTS, limits.FETCHES, limits.ARCHIVES)),
    *("record-upload", "wind-upload", "upload", "sites-preview", "import", "import-undo"),
}

COUNTED_BY_ALLAUTH = {
    "account_reset_password": limits.RESET_MAILS,
    "account_change_password": limits.PASSWORD_CHANGES,
    "account_reauthenticate": limits.PASSWORD_CHECKS,
}
"""allauth refuses these with a page that names no limit, and wrong passwords in the form."""


def allauth_rates() -> dict[str, str | None]:
    """Return the value of the ACCOUNT_RATE_LIMITS setting.

    allauth counts under a lock, and refuses whoever waits a second for it. An office that signs in
    together would meet that, so it is given no count by address.
    """
    per = {"person": "user", "email": "key"}
    rates = (*COUNTED_BY_ALLAUTH.values(), limits.WRONG_PASSWORDS)
    written = {rate.name: f"{rate.count}/{rate.minutes}m/{per[rate.per]}" for rate in rates}
    return {**dict.fromkeys(("login", "signup", "reset_password_from_key")), **written}


LARGEST_BODY_BYTES = max(FILE_BYTES.values()) + limits.FORM_BYTES
"""For a server or a proxy that takes in a whole body before Windwell sees the request."""

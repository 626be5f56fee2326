"""What every stored installation was given. Stored releases rely on these, so none may change."""

import base64

EMAIL = "owner@example.org"
PASSWORD = "a long enough phrase"
TOTP_SECRET = "AAAABBBBCCCCDDDDEEEEFFFFGGGGHHHH"
API_KEY = "key-of-the-stored-installation"
SHARE_TOKEN = "link-of-the-stored-installation"
COMMENT = "<b>Dry</b> in May \\u0000 'ماء' 🌬"
WIND_FILE = b"Time,Wind\r\n2024-01-31 13:00,4\r\n2024-01-31 14:00,5"
LOGO = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAQAAAACCAIAAADwyuo0AAAAEklEQVR42mNk"
    "iFrAAANMDEgAABceAP6oHjAhAAAAAElFTkSuQmCC"
)

SEEN = {
    "organisation": "Água e Vento ماء",
    "annual costs": {
        # 4943 × 0.17 + 200 + 3618 × (0.131474 + 0.01) + 474
        "Wind pump": 2026.16,
        # 2500.25 × 0.17 + 15 × 365 / 3.75 × 0.5 × 0.505
        "Diesel pump": 793.69,
    },
    "shared page names the site": True,
    "comments shown": [COMMENT, "Added later"],
    "logo": LOGO,
    "wind file": WIND_FILE,
    "deleted sites": ["Achada São Filipe"],
    "bid": "5000.125",
    "first reading": "2024-01-02T08:00:00.123456+00:00",
    "study": ("running", "done"),
    "clerk may": ["projects.view_organisation", "sizing.change_cataloguepump"],
    "starter books": 1,
    "permissions to add a user": 1,
    "key of the next user": 4,
}
"""What `visit` must find."""

SEEN_SINCE_0_2 = {
    # The demand plan has a real number of people, which overrules the assumed one.
    "assumed": ["altitude_m"],
    "own mills of the site": ["Workshop 4.3 m"],
    "obstacles": ["Mango trees"],
    "scheme": {"tap_stands": 2, "tap_stand_price": 150},
    "owned pipe": 20,
    "pumps in the stored answer": ["Diesel pump", "Wind pump"],
    "programme": b"PK",
    "photo": "image/jpeg",
}
"""What `visit_additions` must find. Release 0.1.0 could store none of it."""

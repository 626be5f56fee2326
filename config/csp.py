"""The content security policy: a page runs and fetches only what this server holds."""

from typing import Any
from urllib.parse import urlsplit

SELF, NONE = "'self'", "'none'"
# Plotly fills an empty <style> through the CSS object model. This is the hash of no text at all.
EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
# It also sets one style attribute, which keeps the cells of a heat map sharp.
SHARP_CELLS = "'unsafe-hashes'", "'sha256-AR/cKIZjWPcPmBUPDA6oti9XBiTbJvz0Cro2J1VzzS8='"


def policy(map_tile_url: str) -> dict[str, Any]:
    """Return the policy for django-csp.

    `data:` is for Bootstrap's icons and QR codes, and `blob:` is for saving a chart.
    """
    tiles = urlsplit(map_tile_url)
    host = tiles.netloc.rpartition("@")[2].replace("{s}", "*")
    tile_server = [f"{tiles.scheme}://{host}" if tiles.scheme else host] if host else []
    return {
        "DIRECTIVES": {
            "default-src": [SELF],
            "script-src": [SELF],
            "style-src": [SELF, EMPTY_STYLE, *SHARP_CELLS],
            "img-src": [SELF, "data:", "blob:", *tile_server],
            "object-src": [NONE],
            "base-uri": [NONE],
            "form-action": [SELF],
            "frame-ancestors": [NONE],
        }
    }

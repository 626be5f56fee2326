"""Static files: which are collected, and under what names."""

from django.contrib.staticfiles.apps import StaticFilesConfig
from whitenoise.storage import CompressedManifestStaticFilesStorage


class StaticFiles(StaticFilesConfig):
    """Collects Plotly's script from its Python package, without the data that lies beside it."""

    ignore_patterns = [
        *StaticFilesConfig.ignore_patterns,
        *("datasets", "templates", "widgetbundle.js", "*.map"),
    ]


class HashedFiles(CompressedManifestStaticFilesStorage):
    """Static storage that compresses files and names them by content, for caching."""

    # Only the images that style sheets name are rewritten. No source map is shipped.
    patterns = (("*.css", (r"""(?P<matched>url\(['"]{0,1}\s*(?P<url>.*?)["']{0,1}\))""",)),)

    def stored_name(self, name: str) -> str:
        """Return a file's hashed name, or its own name if files aren't collected yet."""
        return super().stored_name(name) if self.hashed_files else name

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
    """Compressed, and named by their content so that a browser keeps them for good."""

    # Only the images that style sheets name are rewritten. No source map is shipped.
    patterns = (("*.css", (r"""(?P<matched>url\(['"]{0,1}\s*(?P<url>.*?)["']{0,1}\))""",)),)

    def stored_name(self, name: str) -> str:
        """Until the files are collected, as when `report` runs, they keep their own names."""
        return super().stored_name(name) if self.hashed_files else name

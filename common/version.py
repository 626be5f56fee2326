"""The version number of Windwell."""

__version__ = "0.1.0"

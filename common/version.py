"""The version number of Windwell."""

__version__ = "0.2.0"

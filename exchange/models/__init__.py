"""The models of API keys, archive uploads, documents and shortlists."""

from exchange.models import api, archive, documents, shortlist

__all__ = ["api", "archive", "documents", "shortlist"]

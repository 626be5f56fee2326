from exchange.models import api, archive, documents, portfolio

__all__ = ["api", "archive", "documents", "portfolio"]

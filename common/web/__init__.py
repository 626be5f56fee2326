"""Template tags, downloads, pictures, mail and the secrets in links."""

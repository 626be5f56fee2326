"""Published revisions of a project, and the links that open them without an account."""

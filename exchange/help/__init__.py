"""The help page, the glossary, and the page of published checks."""

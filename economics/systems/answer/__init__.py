"""The Answer page: its views, forms, tables, charts and drawing."""

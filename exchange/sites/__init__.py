"""One whole site: its tabs, its scenarios and their history, and its site file."""

"""The Reliability page: its views, jobs, stored hours and charts."""

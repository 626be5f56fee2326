"""Studies: their forms, jobs, pages, charts and downloads."""

"""Installation records, and the pages that analyse their logbooks."""

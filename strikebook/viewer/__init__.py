"""`view`: a page in the browser, and the read-only server behind it."""

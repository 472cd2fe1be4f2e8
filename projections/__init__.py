"""The events as DuckDB tables, and the views and reports that SQL derives from them."""

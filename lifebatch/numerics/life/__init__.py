"""Life tables, and the differences between them."""

"""Reproductive life tables, and the differences between them."""

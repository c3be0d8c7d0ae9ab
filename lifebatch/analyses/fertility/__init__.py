"""`fertility`: reproductive life tables."""

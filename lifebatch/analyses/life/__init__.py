"""`life`: Chiang's life tables."""

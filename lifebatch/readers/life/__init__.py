"""The layouts of `life`."""

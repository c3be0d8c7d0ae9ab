"""The layouts of `fertility`."""

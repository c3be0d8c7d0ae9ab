"""The layouts of `growth`."""

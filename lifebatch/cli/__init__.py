"""One module a command, and the two drop-in programs."""

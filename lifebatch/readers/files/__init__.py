"""Each kind of file, from its bytes to lines or sheets."""

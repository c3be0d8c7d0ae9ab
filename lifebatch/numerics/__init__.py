"""Arrays in, arrays out. Pure functions, with no files, printing or options."""

"""One module an analysis: its options, then read, compute and return a Result."""

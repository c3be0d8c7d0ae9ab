"""One folder an analysis: its options, its run and its checks."""

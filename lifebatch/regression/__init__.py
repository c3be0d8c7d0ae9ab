"""Golden cases and the comparison of printouts."""

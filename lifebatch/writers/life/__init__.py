"""The report, printout and figure of `life`."""

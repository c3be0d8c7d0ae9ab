"""The report and figure of `fertility`."""

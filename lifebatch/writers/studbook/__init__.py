"""The report and figure of `studbook`."""

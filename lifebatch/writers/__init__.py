"""Findings in, text or bytes out. Writers compute nothing."""

"""Bytes in, checked records out. Readers know files and do no statistics."""

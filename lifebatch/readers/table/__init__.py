"""From a sheet to a frame: its header, roles, selection, numbers and dates."""

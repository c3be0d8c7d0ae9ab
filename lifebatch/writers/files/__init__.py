"""The file formats that every analysis can write."""

"""FORTRAN's input: cards, fields, FORMATs and list-directed records."""

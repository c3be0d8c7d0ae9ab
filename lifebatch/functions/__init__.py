"""The four analyses as Python functions.

Each option is declared in its analysis's ``options.py``. It is written out again here, where an editor and mypy can
read it, and a test holds the two to the same names, defaults and meanings.
"""

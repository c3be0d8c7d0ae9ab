"""The release number, kept apart so that every layer can read it."""

VERSION = "1.2.0"

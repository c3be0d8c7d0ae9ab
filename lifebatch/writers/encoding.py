"""Text as the bytes of a file."""

from collections.abc import Iterable, Iterator


def encoded(pieces: Iterable[str]) -> Iterator[bytes]:
    """UTF-8, with a question mark for each byte of a file name that is not text."""
    return (piece.encode("utf-8", "replace") for piece in pieces)

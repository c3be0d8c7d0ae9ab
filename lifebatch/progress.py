"""A progress bar that only commands switch on, and only a terminal shows."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

wanted: ContextVar[bool] = ContextVar("progress", default=False)


@contextmanager
def bar(total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function that counts finished work. The bar appears after a second."""
    if not (total and wanted.get() and sys.stderr and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=f" {unit}", delay=1, leave=False) as shown:
        yield shown.update

"""The argument parser that every command starts from."""

import argparse
from collections.abc import Sequence


def new_parser(program: str, description: str, examples: Sequence[str]) -> argparse.ArgumentParser:
    # Abbreviated flags are off: a flag added later would change what an abbreviation means.
    return argparse.ArgumentParser(
        prog=program,
        description=description,
        epilog=("examples:" if len(examples) > 1 else "example:") + "".join(f"\n  {line}" for line in examples),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )

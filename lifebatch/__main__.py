"""``python -m lifebatch``."""

from lifebatch.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())

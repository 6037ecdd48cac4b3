"""``python -m rotaframe``."""

import sys

from rotaframe._cli.main import main as _main

__all__: list[str] = []

if __name__ == "__main__":
    sys.exit(_main())

"""`python -m xlcut` is the `xlcut` command."""

import sys

from xlcut.cli import main

if __name__ == "__main__":
    sys.exit(main())

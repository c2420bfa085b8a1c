"""`python -m cascinfer` is the cascinfer command."""

import sys

from cascinfer.cli import main

if __name__ == "__main__":
    sys.exit(main())

"""Run the `malt-ref` command as `python -m malt_ref`."""

import sys

from malt_ref.cli import main

if __name__ == "__main__":
    sys.exit(main())

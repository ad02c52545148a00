"""`_without_loop.py LOOP COMMAND…` runs malt-ref as if one loop of `fast/` had been deleted.

The loop is replaced by the best other code that does its job. The fast system, features and
weights are still used, so only the loop is measured.
"""

import sys

from malt_ref.cli import main
from malt_ref.fast import search
from malt_ref.fast.search.guide import FastGuide

loop, *command = sys.argv[1:]
owner, name, replacement = {
    "training": (search, "HYBRID", search.GENERAL),
    "arc-hybrid": (FastGuide, "_greedy_task", lambda guide: guide._greedy),
    "parsing": (FastGuide, "parse_all", FastGuide._beam),
}[loop]
if not hasattr(owner, name):
    sys.exit(f"{name} has been renamed; update {__file__}")
setattr(owner, name, replacement)
sys.exit(main(command))

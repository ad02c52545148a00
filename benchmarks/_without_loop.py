"""`_without_loop.py LOOP COMMAND…` runs malt-ref as if one loop of `fast/` had been deleted.

The loop is replaced by the best other code that does its job. The fast system, features and
weights are still used, so only the loop is measured.
"""

import sys

from malt_ref.cli import main
from malt_ref.fast import search
from malt_ref.fast.search.guide import FastGuide
from malt_ref.support import collector


def plain_search(guide, sentences):
    """Parse with the plain beam search, given the fast system, features and weights."""
    parts = guide.encoder.system, guide.encoder.row, guide.kinds, guide.labels, guide.width
    search = guide.search_class(*parts)
    with collector.paused():
        return [guide.tree_at(sentence, search.best(sentence).c) for sentence in sentences]


loop, *command = sys.argv[1:]
owner, name, replacement = {
    "training": (search, "FAST", search.GENERAL),
    "parsing": (FastGuide, "parse_all", plain_search),
}[loop]
if not hasattr(owner, name):
    sys.exit(f"{name} has been renamed; update {__file__}")
setattr(owner, name, replacement)
sys.exit(main(command))

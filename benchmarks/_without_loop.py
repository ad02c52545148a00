"""`_without_loop.py LOOP COMMAND…` runs malt-ref as if one loop of `fast/` had been deleted.

The loop is replaced by the best other code that does its job. The fast system, features and
weights are still used, so only the loop is measured.
"""

import sys

from malt_ref.cli import main
from malt_ref.fast import search
from malt_ref.fast.search.guide import FastGuide
from malt_ref.graph import Sentence
from malt_ref.search.beam import Search


def by_plain_search(guide: FastGuide, sentences: list[Sentence]) -> list[Sentence]:
    encoder = guide.encoder
    plain = Search(encoder.system, encoder.row, guide.kinds, guide.labels, guide.width)
    return [encoder.tree(plain.best(sentence).c) for sentence in sentences]


loop, *command = sys.argv[1:]
owner, name, replacement = {
    "training": (search, "HYBRID", search.GENERAL),
    "greedy": (FastGuide, "_greedy", FastGuide._beam),
    "beam": (FastGuide, "parse_all", by_plain_search),
}[loop]
if not hasattr(owner, name):
    sys.exit(f"{name} has been renamed; update {__file__}")
setattr(owner, name, replacement)
sys.exit(main(command))

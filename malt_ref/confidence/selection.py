"""Chooses the parses that a person should correct first (uncertainty sampling).

The least certain parses are likely to have the most mistakes. The work of correcting grows with the
number of words, so sentences are compared by their mean doubt, and not by their total.
"""

import heapq
import re
from collections.abc import Iterable
from math import fsum

from malt_ref.confidence.signals import Assessment
from malt_ref.formats import certainty, conll
from malt_ref.graph import Sentence

EXTRA_WORDS = 3  # added to each length, so that a very short sentence is not chosen for one word


def least_certain(parses: Iterable[Assessment], count: int) -> list[Assessment]:
    """Return the `count` parses with the most doubt, the least certain first.

    A sentence that occurs several times is returned at most once. One that has no sent_id gets its
    number in the input. Only `count` parses are kept in memory.
    """
    heap: list[tuple[float, int, str, Assessment]] = []  # its first item is the most certain one
    texts: set[str] = set()
    for number, parse in enumerate(parses, 1):
        if (text := str(parse.tree)) in texts:
            continue
        texts.add(text)
        mean_doubt = fsum(parse.doubts) / (len(parse.doubts) + EXTRA_WORDS)
        heapq.heappush(heap, (mean_doubt, -number, text, parse))
        if len(heap) > count:
            texts.remove(heapq.heappop(heap)[2])
    return [
        parse._replace(tree=_with_id(parse.tree, -minus_number))
        for _, minus_number, _, parse in sorted(heap, reverse=True)
    ]


def _with_id(tree: Sentence, number: int) -> Sentence:
    """Return the tree with `number` as its sent_id, unless it has one."""
    if any(re.match(r"#\s*sent_id\s*=", line) for _, line in tree.extras):
        return tree
    return certainty.with_comment(tree, f"{conll.SENT_ID}{number}")

"""The fast version of `confidence.margins`, which scores the moves of many sentences in batches.

The scores are the same whole numbers as in the plain version, so the margins are equal too.
"""

from collections.abc import Iterator, Sequence
from itertools import repeat
from math import inf
from typing import Any

from malt_ref.confidence import margins as plain
from malt_ref.confidence.margins import Margins
from malt_ref.fast import batching
from malt_ref.fast.batching import Task
from malt_ref.fast.search.beam import BatchSearch
from malt_ref.fast.search.guide import FastGuide
from malt_ref.graph import ROOT, Sentence
from malt_ref.guide import Guide
from malt_ref.systems import Move

Parsed = tuple[Sentence, list[Margins]]


def parse_with_margins(guide: Guide, sentences: Sequence[Sentence]) -> list[Parsed]:
    if not (isinstance(guide, FastGuide) and guide.encoder.has_fast_system):
        return plain.parse_with_margins(guide, sentences)
    moves: Any = repeat(None)
    if guide.width > 1:
        moves = [iter(moves) for _, moves in BatchSearch(guide).best_all(sentences)]
    return batching.run(map(_parse, repeat(guide), sentences, moves))


def _parse(guide: FastGuide, sentence: Sentence, given: Iterator[Move] | None) -> Task[Parsed]:
    """The task (a generator for `batching.run`) that parses a sentence and records the margins.

    It makes the `given` moves, which a beam has found. If there are none, it parses greedily.
    """
    system, row_of, index = guide.encoder.system, guide.encoder.row, guide.kind_index
    c, unit, end, found = system.initial(sentence), plain.unit(guide), len(sentence) + 1, []
    while legal := system.legal(c):
        kind, row, kind_margin, label_margin = legal[0], None, inf, inf
        if given:
            kind = next(given).kind  # its label is the best one for that kind
        if len(legal) > 1:
            scores = yield guide.kinds, (row := row_of(c))
            among_legal = [scores[index[k]] for k in legal]
            k = legal.index(kind) if given else among_legal.index(max(among_legal))
            kind, kind_margin = legal[k], (among_legal.pop(k) - max(among_legal)) / unit
        moves, k = guide.moves[kind], 0
        if len(moves) > 1:
            scores = yield guide.labels[kind], row or row_of(c)
            second, best = sorted(scores)[-2:]
            k, label_margin = scores.index(best), (best - second) / unit
        ends = system.ends(c, kind)
        about = c.top[0], c.front[0] % end, ends[1] if ends else ROOT
        found.append(tuple.__new__(Margins, (kind_margin, label_margin, *about)))
        c = system.effect(c, moves[k])
    return system.tree(c), found

"""The fast versions of the systems whose arcs join the top two items of the stack.

They are arc-standard-stack, and the two swap systems, which have one more move. A configuration's
`state` says whether any words have been swapped.
"""

from typing import Any, ClassVar

from malt_ref.fast.systems.base import Ends, FastConfig, FastSystem, Kinds, new
from malt_ref.fast.systems.node_strings import EncodedSentence, Link
from malt_ref.graph import ROOT
from malt_ref.systems import LA, RA, SH, SW, Move, TransitionSystem
from malt_ref.systems.arc_standard_stack import ArcStandardStack
from malt_ref.systems.swap import EagerSwap, Swap


class FastArcStandardStack(FastSystem):
    replaces: ClassVar[tuple[type[TransitionSystem], ...]] = (ArcStandardStack,)

    def legal(self, c: FastConfig) -> Kinds:
        arcs = (RA, LA)[: len(c.stack) - 1]  # RA needs two items on the stack, and LA three
        return (SH, *arcs) if c.front[0] < c.words.end else arcs

    def effect(self, c: FastConfig, move: Move) -> FastConfig:
        if move.kind == SH:
            return self.shift(c)
        words, stack, s0, front, arcs, has_swapped = c
        strings, s1 = self.strings, s0[5]
        if move.kind == RA:
            top, stack, dependent = s1, stack[:-1], s0[0]
        else:
            top, stack, dependent = strings.pushed(words, s0, s1[5]), (*stack[:-2], s0[0]), s1[0]
        if move.kind == SW:
            front = strings.put_back(words, s1, front)
            return new(FastConfig, (words, stack, top, front, arcs, True))
        arcs = top[0], dependent, move.label, arcs
        if has_swapped:
            top = self._rebuilt(words, top, arcs)
        else:
            top = strings.with_child(words, top, dependent, move.label)
        return new(FastConfig, (words, stack, top, front, arcs, has_swapped))

    def _rebuilt(self, words: EncodedSentence, link: Link, arcs: Any) -> Link:
        """Return a link whose node string is made again from all the arcs.

        After a swap, a node's newest child is not always its outermost one.
        """
        node, children = link[0], []
        while arcs:
            head, dependent, label, arcs = arcs
            if head == node:
                children.append((abs(dependent - node), dependent, label))
        link = node, words.fresh[node], (), (), link[4], link[5]
        for _, child, label in sorted(children):
            link = self.strings.with_child(words, link, child, label)
        return link

    def ends(self, c: FastConfig, kind: str) -> Ends:
        if kind == LA:
            return c.stack[-1], c.stack[-2]
        return (c.stack[-2], c.stack[-1]) if kind == RA else None


class FastSwap(FastArcStandardStack):
    replaces = EagerSwap, Swap

    def legal(self, c: FastConfig) -> Kinds:
        legal, s0 = super().legal(c), c.top
        return (*legal, SW) if ROOT < s0[5][0] < s0[0] else legal

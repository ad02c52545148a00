"""The fast version of arc-hybrid, the default system."""

from bisect import bisect_left
from math import inf

from malt_ref.fast.systems.base import Ends, FastConfig, FastDynamicSystem, Kinds, new
from malt_ref.graph import ROOT, Sentence
from malt_ref.systems import LA, RA, SH, Move
from malt_ref.systems.arc_hybrid import ArcHybrid


class FastArcHybrid(FastDynamicSystem):
    replaces = (ArcHybrid,)

    def legal(self, c: FastConfig) -> Kinds:
        if c.front[0] < c.words.end:
            return (SH, RA, LA) if c.top[0] else (SH,)
        return (RA,) if c.top[0] else ()

    def effect(self, c: FastConfig, move: Move) -> FastConfig:
        if move.kind == SH:
            return self.shift(c)
        words, stack, top, front, arcs, _ = c
        s0, top, label = top[0], top[5], move.label
        if move.kind == LA:
            head = front = self.strings.with_child(words, front, s0, label)
        else:
            head = top = self.strings.with_child(words, top, s0, label)
        return new(FastConfig, (words, stack[:-1], top, front, (head[0], s0, label, arcs), None))

    def ends(self, c: FastConfig, kind: str) -> Ends:
        return None if kind == SH else (c.front[0] if kind == LA else c.stack[-2], c.stack[-1])

    def costs(self, c: FastConfig, gold: Sentence) -> tuple[float, ...]:
        """Return the costs of SH, RA, LA and NA."""
        stack, b, heads = c.stack, c.front[0], gold.heads
        if b == len(heads):
            return inf, 0, inf, inf
        if len(stack) == 1:
            return 0, inf, inf, inf
        s0, dependents = stack[-1], gold.dependents
        shift: int = heads[b] != s0 and heads[b] in stack
        for dependent in dependents[b]:
            shift += dependent in stack
        head = heads[s0] or ROOT
        lost = len(dependents[s0]) - bisect_left(dependents[s0], b)
        return shift, lost + (head >= b), lost + (head == stack[-2] or head > b), inf

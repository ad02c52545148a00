"""The fast version of arc-eager.

A configuration's `state` lists the nodes on the stack that have no head yet.
"""

from bisect import bisect_left
from math import inf

from malt_ref.fast.systems.base import Ends, FastConfig, FastDynamicSystem, Kinds, new
from malt_ref.graph import ROOT, Sentence
from malt_ref.systems import LA, RA, RE, SH, Move
from malt_ref.systems.arc_eager import ArcEager


class FastArcEager(FastDynamicSystem):
    replaces = (ArcEager,)
    with_heads = True
    first_state = (ROOT,)

    def legal(self, c: FastConfig) -> Kinds:
        if c.front[0] == c.words.end:
            return ()
        if (s := c.top[0]) == ROOT:
            return SH, RA
        return (SH, LA, RA) if s == c.state[-1] else (SH, RE, RA)

    def effect(self, c: FastConfig, move: Move) -> FastConfig:
        words, stack, top, front, arcs, headless = c
        strings, kind, label, s, b = self.strings, move.kind, move.label, top[0], front[0]
        if kind == RE:
            return new(FastConfig, (words, stack[:-1], top[5], front, arcs, headless))
        if kind == LA:
            front, arcs = strings.with_child(words, front, s, label), (b, s, label, arcs)
            return new(FastConfig, (words, stack[:-1], top[5], front, arcs, headless[:-1]))
        if kind == SH:
            top, headless = strings.pushed(words, front, top), (*headless, b)
        else:
            top, arcs = strings.with_child(words, top, b, label), (s, b, label, arcs)
            top = strings.pushed(words, front, top, strings.head_codes(words, top, label))
        front = strings.rest(words, front)
        return new(FastConfig, (words, (*stack, b), top, front, arcs, headless))

    def ends(self, c: FastConfig, kind: str) -> Ends:
        s, b = c.top[0], c.front[0]
        return (b, s) if kind == LA else (s, b) if kind == RA else None

    def costs(self, c: FastConfig, gold: Sentence) -> tuple[float, ...]:
        """Return the costs of SH, RE, LA and RA."""
        s, b, headless, dependents = c.top[0], c.front[0], c.state, gold.dependents
        lost = 0
        for dependent in dependents[b]:
            lost += dependent in headless
        head = gold.heads[b] or ROOT
        on_stack = head in c.stack
        shift, right = lost + on_stack, lost + (head != s and (on_stack or head > b))
        if s == ROOT:
            return shift, inf, inf, right
        lost = len(dependents[s]) - bisect_left(dependents[s], b)
        if s == headless[-1]:
            return shift, inf, lost + ((gold.heads[s] or ROOT) > b), right
        return shift, lost, inf, right

"""The fast version of arc-standard, whose arcs join the stack's top and the buffer's front."""

from malt_ref.fast.systems.base import Ends, FastConfig, FastSystem, Kinds, new
from malt_ref.graph import ROOT
from malt_ref.systems import LA, RA, SH, Move
from malt_ref.systems.arc_standard import ArcStandard


class FastArcStandard(FastSystem):
    replaces = (ArcStandard,)

    def legal(self, c: FastConfig) -> Kinds:
        if c.front[0] == c.words.end:
            return ()
        return (SH, LA, RA) if c.top[0] else (SH, RA)

    def effect(self, c: FastConfig, move: Move) -> FastConfig:
        if move.kind == SH:
            return self.shift(c)
        words, stack, top, front, arcs, _ = c
        strings, label, s, b = self.strings, move.label, top[0], front[0]
        if move.kind == LA:
            front, arcs = strings.with_child(words, front, s, label), (b, s, label, arcs)
        else:
            top, arcs = strings.with_child(words, top, b, label), (s, b, label, arcs)
            front = strings.rest(words, front)
            if s == ROOT:
                return new(FastConfig, (words, stack, top, front, arcs, None))
            front = strings.put_back(words, top, front)
        return new(FastConfig, (words, stack[:-1], top[5], front, arcs, None))

    def ends(self, c: FastConfig, kind: str) -> Ends:
        s, b = c.top[0], c.front[0]
        return (b, s) if kind == LA else (s, b) if kind == RA else None

"""A transition system that is not in the package. Its moves have new names, and can loop."""

import malt_ref as malt


class Shuttle(malt.TransitionSystem):
    kinds = ("PUSH", "LEFT", "TAKE", "BACK")

    def terminal(self, c):
        return not c.buffer and len(c.stack) == 1

    def forbids(self, c, kind):
        if kind != "BACK" and not c.buffer:
            return "the buffer must not be empty"
        return "s0 must not be ROOT" if kind in ("LEFT", "BACK") and c.stack[-1] == 0 else None

    def effect(self, c, move):
        s = c.stack[-1]
        if move.kind == "BACK":
            return c.but(stack=c.stack[:-1], buffer=(s, *c.buffer))
        b = c.buffer[0]
        if move.kind == "LEFT":
            return c.but(stack=c.stack[:-1]).with_arc(b, s, move.label)
        c = c.but(buffer=c.buffer[1:])
        return c.with_arc(s, b, move.label) if move.kind == "TAKE" else c.but(stack=(*c.stack, b))

    def oracle(self, c, gold):
        s, secret = c.stack[-1], gold.heads
        for b in c.buffer[:1]:
            if secret[s] == b and c.is_complete(s, gold):
                return malt.Move("LEFT", gold.labels[s])
            if secret[b] == s and c.is_complete(b, gold):
                return malt.Move("TAKE", gold.labels[b])
        return malt.Move("BACK" if c.is_complete(s, gold) and secret[s] in c.stack else "PUSH")

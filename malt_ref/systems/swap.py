"""The swap system (Nivre 2009): `arc_standard_stack` and one more move, which reorders words.

    SW  (σ|s1|s0, τ)  ⇒  (σ|s0, s1|τ)     if s1 is not the root and precedes s0 in the sentence

Every tree is projective in some order of its words, so this system derives all trees. Each pair of
words is swapped at most once, so a parse takes at most O(n²) moves.

The eager oracle swaps as soon as two words are not in that projective order. The lazy oracle
(Nivre, Kuhlmann and Hall 2009) first builds every subtree that needs no swap, and so it swaps whole
phrases. MaltParser calls them `stackeager` and `stacklazy`.
"""

from functools import lru_cache

from malt_ref.graph import ROOT, Sentence
from malt_ref.systems.arc_standard_stack import ArcStandardStack
from malt_ref.systems.config import LA, NA, RA, SH, SW, Config, Move


class EagerSwap(ArcStandardStack):
    name = "swap-eager"
    kinds = (SH, RA, LA, SW, NA)
    projective = False

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind == SW and len(c.stack) >= 2 and not ROOT < c.stack[-2] < c.stack[-1]:
            return "the two top items must be words, and in their original order"
        return super().forbids(c, kind)

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == SW:
            *below, s1, s0 = c.stack
            return c.but(stack=(*below, s0), buffer=(s1, *c.buffer))
        return super().effect(c, move)

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if len(c.stack) >= 2 and self.should_swap(c, gold):
            s1, s0 = c.stack[-2:]
            return Move(SW).because("{} comes before {} in the projective order", s0, s1)
        return super().oracle(c, gold)

    def should_swap(self, c: Config, gold: Sentence) -> bool:
        """Return whether the top two items of the stack are in the wrong order, and must swap.

        The right order is the projective order: a word order in which no gold arcs cross.
        """
        position = projective_order(gold.dependents)
        return position[c.stack[-1]] < position[c.stack[-2]]


class Swap(EagerSwap):
    name = "swap"

    def should_swap(self, c: Config, gold: Sentence) -> bool:
        """Return whether the lazy oracle swaps the top two items of the stack.

        It swaps them if they are not in the projective order, in which no gold arcs cross. But it
        waits while the top item and the buffer's front are both in one subtree that needs no swap.
        """
        component = projective_components(gold.dependents)
        growing = bool(c.buffer) and component[c.stack[-1]] == component[c.buffer[0]]
        return super().should_swap(c, gold) and not growing


@lru_cache(maxsize=1)  # an oracle asks about the same tree at every step
def projective_order(dependents: tuple[tuple[int, ...], ...]) -> dict[int, int]:
    """Return the position of each node in an in-order traversal of the tree.

    If the words are put in this order, the tree is projective.

    >>> list(projective_order(((2,), (3,), (1,), ())))
    [0, 1, 3, 2]
    """
    position: dict[int, int] = {}
    agenda = [(ROOT, False)]
    while agenda:
        node, opened = agenda.pop()
        if opened:
            position[node] = len(position)
        else:
            agenda += [(k, k == node) for k in sorted((node, *dependents[node]), reverse=True)]
    return position


@lru_cache(maxsize=1)
def projective_components(dependents: tuple[tuple[int, ...], ...]) -> dict[int, int]:
    """Map each node to the root of its projective component.

    That component is the largest subtree that contains the node and can be built with no swap.
    """
    members = {node: [node] for node in range(len(dependents))}
    lacking = [len(children) for children in dependents]
    stack: list[int] = []
    for node in range(len(dependents)):
        stack.append(node)
        while len(stack) >= 2:
            s1, s0 = stack[-2:]
            head, child = (s0, s1) if s1 in dependents[s0] else (s1, s0)
            if child not in dependents[head] or lacking[child]:
                break
            stack[-2:] = [head]
            lacking[head] -= 1
            members[head] += members.pop(child)
    return {node: top for top, nodes in members.items() for node in nodes}

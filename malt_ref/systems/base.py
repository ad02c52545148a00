"""What a transition system is: moves, their preconditions and effects, and an oracle."""

from dataclasses import dataclass
from typing import ClassVar

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.support.errors import IllegalMove, unknown
from malt_ref.systems.config import Config, Move

ROOTS = ("stack", "buffer", "none")


@dataclass
class TransitionSystem:
    """A system defines `kinds`, `forbids`, `effect` and `oracle`; the rest has defaults.

    `root` says where node 0 starts: on the stack, at the front of the buffer, or nowhere. However
    it starts, words that are headless at the end hang from it.

    A system with a dynamic oracle also has `cost(c, kind, gold)`: the number of gold arcs, labels
    aside, that can be built from c but no longer after a legal move of that kind.
    """

    root: str = "stack"

    name: ClassVar[str] = "own"
    kinds: ClassVar[tuple[str, ...]] = ()  # the first that is legal is the default move
    projective: ClassVar[bool] = True  # whether it cannot build arcs that cross

    def __post_init__(self) -> None:
        if self.root not in ROOTS:
            raise unknown("root convention", self.root, ROOTS)

    def initial(self, sentence: Sentence) -> Config:
        words = tuple(range(1, len(sentence) + 1))
        stack = (ROOT,) if self.root == "stack" else ()
        return Config.start(sentence, stack, (ROOT, *words) if self.root == "buffer" else words)

    def terminal(self, c: Config) -> bool:
        return not c.buffer

    def forbids(self, c: Config, kind: str) -> str | None:
        """The precondition that a move of this kind would break, or None. c is not terminal."""
        raise NotImplementedError

    def effect(self, c: Config, move: Move) -> Config:
        """The configuration after a legal move."""
        raise NotImplementedError

    def oracle(self, c: Config, gold: Sentence) -> Move:
        """The next move towards the gold tree, if all moves so far were the oracle's."""
        raise NotImplementedError

    def objection(self, c: Config, kind: str) -> str | None:
        """Like `forbids`, but for any configuration and any kind of move."""
        if kind not in self.kinds:
            return f"the moves of {self.name} are {', '.join(self.kinds)}"
        return "the parse has ended" if self.terminal(c) else self.forbids(c, kind)

    def legal(self, c: Config) -> list[str]:
        """The kinds of move whose preconditions hold."""
        return [] if self.terminal(c) else [k for k in self.kinds if not self.forbids(c, k)]

    def apply(self, c: Config, move: Move) -> Config:
        """Make a move, or refuse it with the precondition that it breaks."""
        if precondition := self.objection(c, move.kind):
            raise IllegalMove(f"{move} is illegal: {precondition}")
        return self.effect(c, move)

    def arc(self, c: Config, move: Move) -> Arc | None:
        """The arc that a legal move would build."""
        return new_arc(c, self.effect(c, move))

    def missing(self, c: Config, gold: Sentence) -> list[Arc]:
        """The gold arcs that c lacks. With no root node, a root word is right if it is headless."""
        return [
            Arc(head, node, gold.labels[node])
            for node, head in enumerate(gold.heads)
            if head is not None
            and c.heads[node] != (None if head == ROOT and self.root == "none" else head)
        ]


def new_arc(before: Config, after: Config) -> Arc | None:
    """The arc that one move added."""
    if after.heads == before.heads:
        return None
    for node, head in enumerate(after.heads):
        if head is not None and before.heads[node] != head:
            return Arc(head, node, after.labels[node])
    return None


def attach(kind: str, dependent: int, gold: Sentence, complete: bool = False) -> Move:
    """An oracle's move that gives a word its gold head and label."""
    rule = "{0} is the gold head of {1}"
    if complete:
        rule += ", which has all its own dependents"
    head = gold.heads[dependent] or ROOT
    return Move(kind, gold.labels[dependent], rule=(rule, (head, dependent)))

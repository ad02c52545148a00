"""The base class of transition systems: moves, their preconditions and effects, and an oracle."""

from dataclasses import dataclass
from typing import ClassVar

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.support.errors import IllegalMove, unknown
from malt_ref.systems.config import Config, Move

ROOTS = ("stack", "buffer", "none")


@dataclass
class TransitionSystem:
    """The base class of transition systems.

    A subclass defines `kinds`, `forbids`, `effect` and `oracle`. The rest has defaults.

    `root` says where node 0 starts: on the "stack", at the front of the "buffer", or "none" for
    nowhere. In all three cases, a word that has no head at the end is attached to node 0.

    A system with a dynamic oracle also has `cost(c, kind, gold)`. It returns the number of gold
    arcs that can be built from c, but not after a legal move of that kind. Labels are ignored.
    """

    root: str = "stack"

    name: ClassVar[str] = "own"
    kinds: ClassVar[tuple[str, ...]] = ()  # the first that is legal is the default move
    projective: ClassVar[bool] = True  # True if it builds only projective trees

    def __post_init__(self) -> None:
        if self.root not in ROOTS:
            raise unknown("root convention", self.root, ROOTS)

    def initial(self, sentence: Sentence) -> Config:
        """Return the first configuration, which has all the words in the buffer."""
        words = tuple(range(1, len(sentence) + 1))
        stack = (ROOT,) if self.root == "stack" else ()
        return Config.start(sentence, stack, (ROOT, *words) if self.root == "buffer" else words)

    def terminal(self, c: Config) -> bool:
        """Return whether the parse has ended."""
        return not c.buffer

    def forbids(self, c: Config, kind: str) -> str | None:
        """Return the precondition that a move of this kind would break, or None if it is legal.

        It is called only with one of the system's `kinds`, and never on a terminal configuration.
        """
        raise NotImplementedError

    def effect(self, c: Config, move: Move) -> Config:
        """Return the configuration after a move. The move is known to be legal."""
        raise NotImplementedError

    def oracle(self, c: Config, gold: Sentence) -> Move:
        """Return the next move towards the gold tree, if all moves so far were the oracle's."""
        raise NotImplementedError

    def objection(self, c: Config, kind: str) -> str | None:
        """Return why a move is illegal, or None. Unlike `forbids`, it accepts any c and kind."""
        if kind not in self.kinds:
            return f"the moves of {self.name} are {', '.join(self.usable_kinds())}"
        return "the parse has ended" if self.terminal(c) else self.forbids(c, kind)

    def usable_kinds(self) -> list[str]:
        """Return `kinds`, without any that the system's settings make illegal at every step."""
        return list(self.kinds)

    def legal(self, c: Config) -> list[str]:
        """Return the kinds of move whose preconditions hold."""
        return [] if self.terminal(c) else [k for k in self.kinds if not self.forbids(c, k)]

    def apply(self, c: Config, move: Move) -> Config:
        """Return the configuration after a move. Raise `IllegalMove` if the move is illegal."""
        if precondition := self.objection(c, move.kind):
            raise IllegalMove(f"{move} is illegal: {precondition}")
        return self.effect(c, move)

    def arc(self, c: Config, move: Move) -> Arc | None:
        """Return the arc that a legal move would build, or None if it builds none."""
        return new_arc(c, self.effect(c, move))

    def missing(self, c: Config, gold: Sentence) -> list[Arc]:
        """Return the gold arcs that c lacks. If `root` is "none", a root word needs no arc."""
        return [
            Arc(head, node, gold.labels[node])
            for node, head in enumerate(gold.heads)
            if head is not None
            and c.heads[node] != (None if head == ROOT and self.root == "none" else head)
        ]


def new_arc(before: Config, after: Config) -> Arc | None:
    """Return the arc that is in `after` but not in `before`, or None."""
    if after.heads == before.heads:
        return None
    for node, head in enumerate(after.heads):
        if head is not None and before.heads[node] != head:
            return Arc(head, node, after.labels[node])
    return None


def attach(kind: str, dependent: int, gold: Sentence, complete: bool = False) -> Move:
    """Return the oracle's move that attaches a word to its gold head, with the gold label.

    If `complete` is set, the move's reason adds that the word already has all its dependents.
    """
    rule = "{0} is the gold head of {1}"
    if complete:
        rule += ", which has all its own dependents"
    head = gold.heads[dependent] or ROOT
    return Move(kind, gold.labels[dependent], rule=(rule, (head, dependent)))

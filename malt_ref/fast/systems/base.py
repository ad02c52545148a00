"""What the fast versions of the transition systems share: a configuration, and a base class.

Each subclass has the moves of one system, with the root on the stack. They work on the linked lists
of `node_strings`, where `link[0]` is a node and `link[5]` is the next link. So `c.top[0]` is the
node on top of the stack, and `c.front[0]` is the first node of the buffer.

The moves, costs and feature values are those of the plain version. The tests compare them along
random sequences of moves.
"""

from typing import Any, ClassVar, NamedTuple

from malt_ref.fast.features.atoms import divide
from malt_ref.fast.features.codes import Codes
from malt_ref.fast.systems.node_strings import EncodedSentence, Link, NodeStrings, row_terms
from malt_ref.fast.systems.plain_configs import PlainConfigs
from malt_ref.features.functions import Nulls
from malt_ref.features.terms import Term
from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.systems import Config, Move, TransitionSystem

Kinds = tuple[str, ...]
Ends = tuple[int, int] | None  # the head and the dependent of the arc that a move builds
new = tuple.__new__  # it makes a named tuple without running Python code


class FastConfig(NamedTuple):
    """The fast version of `Config`: a configuration with its features encoded."""

    words: EncodedSentence
    stack: tuple[int, ...]
    top: Link  # the stack again, with its node strings
    front: Link  # the buffer
    arcs: Any  # a linked list: (head, dependent, label, the earlier arcs)
    state: Any  # anything else that the system must remember

    @property
    def sentence(self) -> Sentence:
        return self.words.sentence

    @property
    def buffer(self) -> tuple[int, ...]:
        put_back, link = [], self.front
        while link[5]:
            put_back.append(link[0])
            link = link[5]
        return (*put_back, *range(link[0], self.words.end))


class FastSystem:
    """The base class of the fast transition systems. `row(c)` returns the encoded features of c.

    A subclass defines `legal`, `effect` and `ends`.
    """

    replaces: ClassVar[tuple[type[TransitionSystem], ...]]
    with_heads = False  # whether a node can stay on the stack after it gets its head
    first_state: Any = None

    @classmethod
    def supports(cls, system: TransitionSystem, atoms: list[Term]) -> bool:
        """Return whether this class can replace `system` and compute all these feature terms."""
        if type(system) not in cls.replaces or system != type(system)():
            return False
        terms = row_terms(cls.with_heads)
        return all((divide(atom) or [atom])[0] in terms for atom in atoms)

    def __init__(
        self, system: TransitionSystem, atoms: list[Term], nulls: Nulls, codes: Codes
    ) -> None:
        self.system, self.plain_system, self.kinds = self, system, system.kinds
        self.strings = strings = NodeStrings(atoms, nulls, codes, self.with_heads)
        self.slots, self.width, self.row = strings.slots, strings.width, strings.row
        self.apply = self.effect  # only legal moves are tried

    def initial(self, sentence: Sentence) -> FastConfig:
        words = self.strings.encoded(sentence)
        front: Link = 1, words.fresh[1], (), (), words.ahead[1], None
        return FastConfig(words, (ROOT,), self.strings.bottom, front, None, self.first_state)

    def legal(self, c: FastConfig) -> Kinds:
        raise NotImplementedError

    def effect(self, c: FastConfig, move: Move) -> FastConfig:
        raise NotImplementedError

    def ends(self, c: FastConfig, kind: str) -> Ends:
        """Return the head and the dependent of the arc that this kind of move builds, if any."""
        raise NotImplementedError

    def terminal(self, c: FastConfig) -> bool:
        return not self.legal(c)

    def shift(self, c: FastConfig) -> FastConfig:
        words, stack, top, front, arcs, state = c
        top, rest = self.strings.pushed(words, front, top), self.strings.rest(words, front)
        return new(FastConfig, (words, (*stack, front[0]), top, rest, arcs, state))

    def arc(self, c: FastConfig, move: Move) -> Arc | None:
        ends = self.ends(c, move.kind)
        return ends and Arc(*ends, move.label)

    def oracle(self, c: FastConfig, gold: Sentence) -> Move:
        return self.plain_system.oracle(self.plain(c), gold)

    def plain(self, c: FastConfig) -> Config:
        """Return the plain configuration that c stands for, without the gold tree."""
        if not (made := c.words.plain):
            made.append(PlainConfigs(c.sentence))
        return made[0].config(c.stack, c.buffer, c.arcs)

    def tree(self, c: FastConfig) -> Sentence:
        heads: list[Any] = [ROOT] * c.words.end
        labels, arcs = [None] * c.words.end, c.arcs
        while arcs:
            head, dependent, label, arcs = arcs
            heads[dependent], labels[dependent] = head, label
        return c.sentence.with_arcs(heads, labels)


class FastDynamicSystem(FastSystem):
    """The base class of the fast systems that have a dynamic oracle."""

    def costs(self, c: FastConfig, gold: Sentence) -> tuple[float, ...]:
        """Return the cost of each of `kinds`, in order. An illegal move costs infinity."""
        raise NotImplementedError

    def cost(self, c: FastConfig, kind: str, gold: Sentence) -> float:
        return self.costs(c, gold)[self.kinds.index(kind)]

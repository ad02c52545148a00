"""The record of a parse: what the debugger, the checker and every picture consume."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from malt_ref.formats import given
from malt_ref.graph import ROOT, Sentence
from malt_ref.guide import Guide
from malt_ref.parser import Step, oracle_steps, tree_of
from malt_ref.support.display import Shown
from malt_ref.support.replayed import Replayed
from malt_ref.systems import Config, Move, TransitionSystem, get_system

LONG = 150  # words


@dataclass(frozen=True, repr=False)
class Derivation(Shown):
    """The steps of one sentence.

    `gold` is the tree to compare with, if there is one. `guide` is the trained guide that chose
    the moves, or None if the oracle or a person did.
    """

    system: TransitionSystem
    sentence: Sentence
    steps: Sequence[Step]
    gold: Sentence | None = None
    guide: Guide | None = None

    def __len__(self) -> int:
        return len(self.steps)

    def __iter__(self) -> Iterator[Step]:
        return iter(self.steps)

    def __repr__(self) -> str:
        return Shown.display(self, "text")

    @property
    def moves(self) -> list[Move]:
        return [step.move for step in self.steps]

    @property
    def configs(self) -> list[Config]:
        """The initial configuration, and the one after each step."""
        return [self.system.initial(self.sentence), *(step.after for step in self.steps)]

    @property
    def tree(self) -> Sentence:
        """What the moves built. No move labels a headless word, so a gold root keeps its own."""
        c = self.steps[-1].after if self.steps else self.system.initial(self.sentence)
        gold = self.gold or self.sentence
        labels = [
            gold.labels[node] if head is None and gold.heads[node] == ROOT else c.labels[node]
            for node, head in enumerate(c.heads)
        ]
        return tree_of(c.but(labels=tuple(labels)))


def derive(sentence: Sentence, system: object = "arc-eager", root: str | None = None) -> Derivation:
    """The oracle's derivation of a sentence's tree."""
    sentence, chosen = given.sentence(sentence), get_system(system, root)
    steps = recorded(chosen, sentence, oracle_steps(chosen, sentence))
    return Derivation(chosen, sentence, steps, sentence)


def recorded(system: TransitionSystem, sentence: Sentence, steps: Iterable[Step]) -> Sequence[Step]:
    """Each configuration is as large as the sentence, so a long one keeps little but its moves."""
    if len(sentence) <= LONG:
        return tuple(steps)
    return Replayed(steps, lambda step: step.move, partial(_next, system), every=len(sentence))


def _next(system: TransitionSystem, last: Step, move: Move) -> Step:
    return Step(last.after, move, system.effect(last.after, move))

"""Derivations: the recorded steps of a parse, which the debugger, checker and pictures use."""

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

LONG = 150  # for a sentence with more words than this, most configurations are not stored


@dataclass(frozen=True, repr=False)
class Derivation(Shown):
    """The sequence of steps in which a transition system parses one sentence.

    Each item of `steps` has the configuration `before`, the `move`, the configuration `after`, and
    the `arc` that it built, if any. `gold` is the correct tree, or None if it is unknown. `guide`
    is the trained guide that chose the moves, or None if the oracle or a person did.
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
        """The sentence with the heads and labels that the moves built.

        Words that are left without a head are attached to node 0. No move gives them a label, so
        each takes its gold label if it is a root in the gold tree.
        """
        c = self.steps[-1].after if self.steps else self.system.initial(self.sentence)
        gold = self.gold or self.sentence
        labels = [
            gold.labels[node] if head is None and gold.heads[node] == ROOT else c.labels[node]
            for node, head in enumerate(c.heads)
        ]
        return tree_of(c.but(labels=tuple(labels)))


def derive(sentence: Sentence, system: object = "arc-eager", root: str | None = None) -> Derivation:
    """Return the `Derivation` in which the oracle builds a sentence's gold tree.

    `system` is the name of a transition system, or your own system. `root` says where node 0
    starts: "stack", "buffer" or "none". None keeps the system's setting, which is "stack" by
    default. Raise `Underivable` if the system cannot build the tree.
    """
    sentence, chosen = given.sentence(sentence), get_system(system, root)
    steps = recorded(chosen, sentence, oracle_steps(chosen, sentence))
    return Derivation(chosen, sentence, steps, sentence)


def recorded(system: TransitionSystem, sentence: Sentence, steps: Iterable[Step]) -> Sequence[Step]:
    """Store the steps of a parse, and return them as a sequence.

    Each configuration is as large as the sentence. So for a long sentence, only the moves and a few
    configurations are stored, and the others are computed again when they are needed.
    """
    if len(sentence) <= LONG:
        return tuple(steps)
    return Replayed(steps, lambda step: step.move, partial(_next_step, system), every=len(sentence))


def _next_step(system: TransitionSystem, last: Step, move: Move) -> Step:
    return Step(last.after, move, system.effect(last.after, move))

"""Derivations: the recorded steps of a parse, which the debugger, checker and pictures use."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from malt_ref.blend.backwards import reverse
from malt_ref.closing import Change, Closer
from malt_ref.formats import given
from malt_ref.graph import ROOT, Sentence
from malt_ref.guide import Guide
from malt_ref.parser import Step, oracle_steps, tree_of
from malt_ref.pseudo_projective import Lifter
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

    After the last move comes the closing step, which `closer` makes. It turns `tree` into `output`,
    and `closing` lists its changes. If it lowers arcs, the moves aim at a lifted tree. Then `gold`
    is that lifted tree, and `unlifted_gold` is the correct tree before lifting.

    If `backwards` is true, the model read the sentence from its last word to its first. Then every
    sentence and tree here has its words in that reversed order, except `output`.
    """

    system: TransitionSystem
    sentence: Sentence
    steps: Sequence[Step]
    gold: Sentence | None = None
    guide: Guide | None = None
    closer: Closer = field(default_factory=Closer, compare=False)
    unlifted_gold: Sentence | None = field(default=None, compare=False)
    backwards: bool = False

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
        c, gold = self.last_config, self.gold or self.sentence
        labels = [
            gold.labels[node] if head is None and gold.heads[node] == ROOT else c.labels[node]
            for node, head in enumerate(c.heads)
        ]
        return tree_of(c.but(labels=tuple(labels)))

    @property
    def last_config(self) -> Config:
        """The configuration after the last move."""
        return self.steps[-1].after if self.steps else self.system.initial(self.sentence)

    @property
    def has_ended(self) -> bool:
        """Whether the last configuration is terminal."""
        return self.system.terminal(self.last_config)

    @property
    def before_closing(self) -> Sentence:
        """The tree that the closing step starts from.

        It is `tree`, except that a model takes no label from the gold tree.
        """
        return tree_of(self.last_config) if self.closer.roots else self.tree

    @cached_property
    def after_closing(self) -> Sentence:
        """The tree after the closing step, with its words in the same order as in `sentence`."""
        return self.closer.close(self.before_closing) if self.has_ended else self.tree

    @property
    def output(self) -> Sentence:
        """The tree after the closing step. For a model, this is the tree that `parse` returns.

        If the parse has not ended, there is no closing step yet, and this has the arcs of `tree`.
        """
        return reverse(self.after_closing) if self.backwards else self.after_closing

    @cached_property
    def closing(self) -> tuple[Change, ...]:
        """The changes that the closing step makes. It is empty if the step changes nothing."""
        if not self.has_ended:
            return ()
        return tuple(self.closer.changes(self.before_closing, self.last_config.heads))

    @property
    def last_step(self) -> int:
        """The number of moves, plus one if the closing step changes anything."""
        return len(self) + (1 if self.closing else 0)

    @property
    def gold_output(self) -> Sentence | None:
        """The correct tree to compare `after_closing` with. Unlike `gold`, it is never lifted."""
        return self.gold and (self.unlifted_gold or self.gold)

    def with_gold(self, gold: Sentence) -> "Derivation":
        """Return a copy that has this correct tree. It is reversed or lifted as the moves need."""
        gold, lifter = reverse(gold) if self.backwards else gold, self.closer.lifter
        if lifter is None:
            return replace(self, gold=gold, unlifted_gold=None)
        return replace(self, gold=lifter.lift(gold), unlifted_gold=gold)


def derive(
    sentence: Sentence,
    system: object = "arc-eager",
    root: str | None = None,
    *,
    lift: str | None = None,
) -> Derivation:
    """Return the `Derivation` in which the oracle builds a sentence's gold tree.

    `system` is the name of a transition system, or your own system. `root` says where node 0
    starts: "stack", "buffer" or "none". None keeps the system's setting, which is "stack" by
    default. Raise `Underivable` if the system cannot build the tree.

    `lift` names a pseudo-projective scheme, such as "head". The moves then build the lifted tree,
    and the closing step lowers its arcs again.
    """
    start = unstarted(given.sentence(sentence), get_system(system, root), lift)
    steps = oracle_steps(start.system, start.sentence)
    return replace(start, steps=recorded(start.system, start.sentence, steps))


def unstarted(gold: Sentence, system: TransitionSystem, lift: str | None = None) -> Derivation:
    """Return a derivation of the gold tree that has no moves yet. `lift` is as in `derive`."""
    if lift is None:
        return Derivation(system, gold, (), gold)
    lifter = Lifter(lift)
    lifted = lifter.lift(gold)
    return Derivation(system, lifted, (), lifted, closer=Closer(lifter), unlifted_gold=gold)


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

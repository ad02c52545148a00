"""A classifier that is made of linear classifiers, and decides in two stages."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.explanation import weights_table
from malt_ref.support.stored import State
from malt_ref.support.table import Table


@dataclass
class Factored:
    """A classifier in two stages: it ranks the kinds of class, and then the classes of each kind.

    A parser uses it to choose first the kind of a move, such as LA, and then the whole move, such
    as LA+det. `search.stages` says why.
    """

    kinds: Linear
    within: dict[str, Linear]  # for each kind, the classifier of its classes

    def rank(self, instance: Instance) -> Iterator[str]:
        for kind in self.kinds.rank(instance):
            yield from self.within[kind].rank(instance)

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return a score for each labelled move.

        The best move of each kind gets the score of that kind. Each other move gets less, by the
        difference between its label's score and the best label's score.
        """
        scores: dict[str, float] = {}
        for kind, score in self.kinds.sums(instance).items():
            sums = self.within[kind].sums(instance)
            best = max(sums.values(), default=0)
            scores |= {name: score + own - best for name, own in sums.items()}
        return scores

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        """Return tables that show which features decided the kind of move, and then its label."""
        best, *others = self.kinds.rank(instance)
        weighed = self.kinds_with_weights(instance)
        best_two = [best, *(kind for kind in others if kind in weighed)][:2]
        second = self.within[best]
        labels = second.explain(instance, names) if len(second.classes) > 1 else []
        return [
            weights_table(self.kinds.weights, self.kinds.bias, instance, names, best_two),
            *labels,
        ]

    def kinds_with_weights(self, instance: Instance) -> set[str]:
        """Return the kinds for which any of the instance's values has a weight.

        A kind that was never legal in training has no weights, so its score of 0 means nothing.
        """
        return {kind for d in symbols(instance) for kind in self.kinds.weights.get(d, {})}

    def two_stages(self) -> tuple[Linear, dict[str, Linear]]:
        """Return the classifier of kinds, and for each kind the classifier of its classes."""
        return self.kinds, self.within

    def state(self) -> State:
        within = {kind: linear.state() for kind, linear in self.within.items()}
        return {"kind": "perceptron", "kinds": self.kinds.state(), "within": within}

    @classmethod
    def from_state(cls, state: State) -> Factored:
        """Return the classifier whose classes and weights were saved by the method `state`."""
        kinds = Linear.from_state(state["kinds"])
        return cls(kinds, {k: Linear.from_state(state["within"][k]) for k in kinds.classes})

"""Where each instance in a k-NN parser's memory came from, so that a neighbour can be visited.

A model keeps its training trees, and for each row of its memory the sentence and the decision that
first gave that row. The configuration is found again by following the oracle.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from malt_ref.graph import Sentence, Word
from malt_ref.guide import Guide, forced_move
from malt_ref.learners.base import Instance, Learner, Value
from malt_ref.learners.split import POOL, Split
from malt_ref.parser import Step, oracle_steps
from malt_ref.support.errors import MaltError
from malt_ref.support.stored import State, from_bytes, to_bytes


class Origin(NamedTuple):
    sentence: int  # counted from 1, through all of the training data
    position: int  # the number of moves before the step
    step: Step


class Origins:
    """Only an explanation needs this part of a model, so `unpack` is called on first use."""

    def __init__(self, unpack: Callable[[], State]) -> None:
        self.unpack = unpack
        self.decisions: dict[int, list[Origin]] = {}

    @cached_property
    def state(self) -> State:
        return self.unpack()

    def __reduce__(self) -> tuple[object, ...]:
        """The file that it comes from cannot go to another process."""
        return Origins, (self.state.copy,)


@dataclass(eq=False)
class RememberingGuide(Guide):
    origins: Origins

    def origin(self, part: int, row: int) -> Origin | None:
        """Of a row in the memory of one part of a split. Without a split, the part is 0."""
        try:
            state, decisions = self.origins.state, self.origins.decisions
            number, decision = from_bytes("I", state["rows"][part][8 * row : 8 * row + 8])
            if number not in decisions:
                words = (Word(f, head=h, label=r) for f, h, r in zip(*state["trees"][number]))
                steps = enumerate(oracle_steps(self.system, Sentence(tuple(words))))
                decisions[number] = [
                    Origin(number + 1, k, step)
                    for k, step in steps
                    if not forced_move(self.system, step.before)
                ]
            found: Origin = decisions[number][decision]
            return found
        except (LookupError, TypeError, ValueError, MaltError):
            return None  # a user's oracle may need more of a word than is kept


def record(
    learner: Learner,
    trees: Sequence[Sentence],
    sizes: Sequence[int],
    instances: Sequence[Instance],
    classes: Sequence[str],
) -> Origins:
    """`sizes` says how many of the instances each tree gave."""
    places = [(number, k) for number, size in enumerate(sizes) for k in range(size)]
    parts = learner.divide(instances, classes) if isinstance(learner, Split) else [POOL]
    firsts: dict[Value | None, dict[object, tuple[int, int]]] = {part: {} for part in parts}
    for instance, move, place in zip(instances, classes, places, strict=True):
        value = instance[learner.feature] if isinstance(learner, Split) else POOL
        firsts[value if value in firsts else POOL].setdefault((instance, move), place)
    state = {
        "trees": [[[w.form for w in tree], tree.heads[1:], tree.labels[1:]] for tree in trees],
        "rows": [
            to_bytes(array("I", (n for place in rows.values() for n in place)))
            for rows in firsts.values()
        ],
    }
    return Origins(state.copy)

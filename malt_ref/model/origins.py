"""Record which training sentence and step produced each instance that a k-NN parser stores.

The debugger uses this to show a neighbour in its original sentence. The model keeps its training
trees and, for each stored instance, the sentence and the decision where it first occurred. The
configuration is rebuilt by running the oracle again.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from malt_ref.graph import Sentence, Word
from malt_ref.guide import Guide, forced_move
from malt_ref.parser import Step, oracle_steps
from malt_ref.support.errors import MaltError
from malt_ref.support.stored import State, from_bytes, pack


class Origin(NamedTuple):
    """The training sentence and the oracle's step that produced a stored k-NN instance."""

    sentence: int  # counted from 1, through all of the training data
    position: int  # the number of moves before the step
    step: Step


class Origins:
    """The saved training trees of a k-NN parser, and where in them each stored instance occurred.

    Only explanations need this data, so it is loaded on first use, by calling `unpack`.
    """

    def __init__(self, unpack: Callable[[], State]) -> None:
        self.unpack = unpack
        self.decisions: dict[int, list[Origin]] = {}

    @cached_property
    def state(self) -> State:
        return self.unpack()

    def __reduce__(self) -> tuple[object, ...]:
        """Tell Python how to copy this object to another process: with its data already loaded.

        The function that loads the data from the model file cannot be sent to another process.
        """
        return Origins, (self.state.copy,)


@dataclass(eq=False)
class GuideWithOrigins(Guide):
    """A k-NN guide that can tell which training sentence each stored instance came from."""

    origins: Origins

    def origin(self, part: int, row: int) -> Origin | None:
        """Return the training sentence and step that produced a stored instance, or None.

        `row` is the instance's index in the classifier's memory. `part` is the index of the
        classifier in a split model, and 0 otherwise. None means that the step could not be rebuilt.
        """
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
            return None  # a user's oracle may need more than the saved forms, heads and labels


def record(trees: Sequence[Sentence], sizes: Sequence[int], stored: list[list[int]]) -> Origins:
    """Return a record of the training tree and the step in which each instance first occurred.

    `sizes` gives the number of instances that came from each tree. `stored` has, for each
    classifier, the indices of the training instances that it stores.
    """
    places = [(number, k) for number, size in enumerate(sizes) for k in range(size)]
    state = {
        "trees": [[[w.form for w in tree], tree.heads[1:], tree.labels[1:]] for tree in trees],
        "rows": [pack(n for index in rows for n in places[index]) for rows in stored],
    }
    return Origins(state.copy)

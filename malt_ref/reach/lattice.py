"""Build the lattice of a tree: a graph of all its derivations, with moves as the edges.

Where two paths separate and meet again, the system has *spurious ambiguity*. A static oracle
follows one path. A dynamic oracle (Goldberg and Nivre 2012) allows them all: its moves of cost 0
are the edges.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.parser import Step
from malt_ref.reach import Reach
from malt_ref.reach.continuations import key, successors
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config, Move, TransitionSystem

MOST_WORDS, MOST_CONFIGS = 60, 500
# If dead ends cannot be recognised at once, this many times `MOST_CONFIGS` may be explored.
EXPLORE_FACTOR = 10


class Lattice(NamedTuple):
    """A graph of all the derivations of one tree. Nodes are configurations, and edges are steps.

    Both dictionaries are indexed by a configuration's `key`. The initial configuration is the first
    in `configs`.
    """

    configs: dict[Hashable, Config]
    steps: dict[Hashable, list[Step]]  # the outgoing edges; a terminal configuration has none

    def paths(self) -> int | None:
        """Return the number of derivations, or None if the graph has a cycle."""
        after = {k: [key(step.after) for step in steps] for k, steps in self.steps.items()}
        count: dict[Hashable, int] = {}
        try:
            for k in TopologicalSorter(after).static_order():
                count[k] = sum(count[j] for j in after[k]) or 1
        except CycleError:
            return None
        return count[next(iter(self.configs))]


def lattice(system: TransitionSystem, gold: Sentence) -> Lattice:
    """Return every derivation of the gold tree, as a graph of configurations.

    A forward pass collects the configurations from which the tree may still be built. A backward
    pass keeps only those that do lead to it. Raise `MaltError` if there is no derivation, or if the
    graph is too large.
    """
    if len(gold) > MOST_WORDS:
        raise _too_large(f"{len(gold):,} words")
    reach, start = Reach(system, gold, interactive=True), system.initial(gold)
    most = MOST_CONFIGS * (1 if reach.has_complete_oracle else EXPLORE_FACTOR)
    configs, agenda = {key(start): start}, [start]
    entering: dict[Hashable, list[Step]] = defaultdict(list)
    for c in agenda:
        for step in successors(system, c):
            if key(step.after) not in configs:
                if reach.lost_without_search(step.after) or (
                    reach.has_complete_oracle and not reach.tree(step.after)
                ):
                    continue
                configs[key(step.after)] = step.after
                agenda.append(step.after)
            entering[key(step.after)].append(step)
        if len(configs) > most:
            to_try = "" if reach.has_complete_oracle else " to try"
            raise _too_large(f"more than {most:,} configurations{to_try}")
    agenda = [c for c in configs.values() if system.terminal(c) and not system.missing(c, gold)]
    steps: dict[Hashable, list[Step]] = {key(c): [] for c in agenda}
    for c in agenda:
        for step in entering[key(c)]:
            if key(step.before) not in steps:
                agenda.append(step.before)
            label = gold.labels[arc.dependent] if (arc := step.arc) else None
            steps.setdefault(key(step.before), []).append(
                step._replace(move=Move(step.move.kind, label))
            )
    if not steps:
        remedy = "lift its crossing arcs with --pseudo-projective, or choose another --system"
        raise MaltError(f"{system.name} has no derivation of this tree; {remedy}", gold.place)
    if len(steps) > MOST_CONFIGS:
        raise _too_large(f"{len(steps):,} configurations")
    return Lattice({k: c for k, c in configs.items() if k in steps}, steps)


def _too_large(size: str) -> MaltError:
    limit = f"a lattice may have at most {MOST_WORDS} words and {MOST_CONFIGS} configurations"
    return MaltError(f"{limit}, and this has {size}; choose a shorter sentence")

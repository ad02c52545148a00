"""A system as a table of all that it does on a few words, so that a handout needs no source.

The table is data: nothing in it is run. docs/inside/methods.md gives its format.
"""

import json
from collections.abc import Hashable
from itertools import islice
from typing import Any

from malt_ref.graph import Sentence
from malt_ref.parser import tree_of
from malt_ref.reach.continuations import reachable
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import Config, Move, TransitionSystem
from malt_ref.teaching.assignments.oracle import is_set
from malt_ref.teaching.definitions import WORDS, start
from malt_ref.wellformed import is_tree

FORMAT = "malt-ref recorded system 1"
MOST_WORDS, MOST_CONFIGS = 6, 6_000  # a length beyond WORDS is recorded only if it has so few


def seen(c: Config) -> Hashable:
    """All that a student's function is told of a configuration."""
    return c.stack, c.buffer, c.heads


def require_no_state(system: TransitionSystem, configs: list[Config]) -> None:
    if len(set(map(seen, configs))) < len({(seen(c), repr(c.state)) for c in configs}):
        raise MaltError(
            f"{system.name} remembers more than a stack, a buffer and arcs, which are all that a "
            "student's functions are given; choose another --system"
        )


def record(system: TransitionSystem) -> str:
    tables, unset = [], set()
    for n in range(1, MOST_WORDS + 1):
        most = MOST_CONFIGS if n > WORDS else None
        configs = list(islice(reachable(system, start(system, n)), most))
        if len(configs) == most:
            break
        numbers = {seen(c): number for number, c in enumerate(configs)}
        tables.append([[c.stack, c.buffer, c.heads, _exits(system, c, numbers)] for c in configs])
        built = (tree_of(c) for c in configs if system.terminal(c))
        unset |= {tree.heads for tree in built if is_tree(tree) and not is_set(system, tree)}
    about = {name: getattr(system, name) for name in ("name", "root", "kinds", "projective")}
    saved = {"format": FORMAT, **about, "unset": sorted(unset), "tables": tables}
    return json.dumps(saved, separators=(",", ":")) + "\n"


def _exits(system: TransitionSystem, c: Config, numbers: dict[Hashable, int]) -> list[str | int]:
    kinds = () if system.terminal(c) else system.kinds
    return [system.forbids(c, k) or numbers[seen(system.effect(c, Move(k)))] for k in kinds]


class Recorded(TransitionSystem):
    """It has no oracle, and knows no sentence of more than `most_words`."""

    def __init__(self, path: str) -> None:
        try:
            saved = json.loads("\n".join(textio.lines(path)))
            if saved["format"] != FORMAT or len(saved["tables"]) < WORDS:
                raise ValueError
            super().__init__(saved["root"])
            kinds, name = tuple(map(str, saved["kinds"])), str(saved["name"])
            vars(self).update(name=name, kinds=kinds, projective=saved["projective"])
            self.unset = set(map(tuple, saved["unset"]))
            self.starts: list[Config] = []
            self.exits: dict[Hashable, dict[str, Any]] = {}
            for n, table in enumerate(saved["tables"], 1):
                self._add(n, table)
        except (LookupError, TypeError, ValueError, RecursionError):
            cause = "this is not a system from a handout; get that file again, and do not edit it"
            raise MaltError(cause, Place(path)) from None
        self.most_words = len(self.starts)

    def _add(self, n: int, table: list[Any]) -> None:
        blank, configs = start(TransitionSystem(), n), []
        for stack, buffer, heads, _ in table:
            c = blank.but(stack=tuple(stack), buffer=tuple(buffer))
            for node, head in enumerate(heads):
                c = c if head is None else c.with_arc(head, node)
            configs.append(c)
        self.starts.append(configs[0])
        for c, (*_, exits) in zip(configs, table):
            ends = (end if isinstance(end, str) else configs[end] for end in exits)
            self.exits[seen(c)] = dict(zip(self.kinds, ends, strict=True)) if exits else {}

    def initial(self, sentence: Sentence) -> Config:
        return self.starts[len(sentence) - 1]

    def terminal(self, c: Config) -> bool:
        return not self.exits[seen(c)]

    def forbids(self, c: Config, kind: str) -> str | None:
        end = self.exits[seen(c)][kind]
        return end if isinstance(end, str) else None

    def effect(self, c: Config, move: Move) -> Config:
        after: Config = self.exits[seen(c)][move.kind]
        return after

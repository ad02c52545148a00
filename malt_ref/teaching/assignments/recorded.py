"""Record a transition system as a table of its configurations and moves on short sentences.

Students can then check their work without the teacher's source code. The table is JSON data, and
nothing in it is run. docs/inside/methods.md describes its format.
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
from malt_ref.teaching.assignments.oracle import is_assigned
from malt_ref.teaching.definitions import WORDS, start
from malt_ref.wellformed import is_tree

FORMAT = "malt-ref recorded system 1"
# Sentence lengths up to WORDS are always recorded. A greater length, up to MOST_WORDS, is recorded
# only if it has fewer than MOST_CONFIGS configurations.
MOST_WORDS, MOST_CONFIGS = 6, 6_000


def visible_parts(c: Config) -> Hashable:
    """Return (stack, buffer, heads): the parts of a configuration that a student's code gets."""
    return c.stack, c.buffer, c.heads


def has_other_state(configs: list[Config]) -> bool:
    """Return whether some configurations differ, but not in their stack, buffer or arcs."""
    whole = {(visible_parts(c), repr(c.state)) for c in configs}
    return len(set(map(visible_parts, configs))) < len(whole)


def require_no_state(system: TransitionSystem, configs: list[Config]) -> None:
    """Raise an error if the system keeps state other than its stack, buffer and arcs.

    A student's functions get only those three, so they could not implement such a system.
    """
    if has_other_state(configs):
        raise MaltError(
            f"{system.name} remembers more than a stack, a buffer and arcs, which are all that a "
            "student's functions are given; choose another --system"
        )


def record(system: TransitionSystem) -> str:
    """Return JSON text that lists the system's configurations and moves on short sentences.

    Students get this text in place of the system's source code. `Recorded` reads it.
    """
    tables, unset = [], set()
    for n in range(1, MOST_WORDS + 1):
        most = MOST_CONFIGS if n > WORDS else None
        configs = list(islice(reachable(system, start(system, n)), most))
        if len(configs) == most:
            break
        numbers = {visible_parts(c): number for number, c in enumerate(configs)}
        tables.append([[c.stack, c.buffer, c.heads, _exits(system, c, numbers)] for c in configs])
        built = (tree_of(c) for c in configs if system.terminal(c))
        unset |= {tree.heads for tree in built if is_tree(tree) and not is_assigned(system, tree)}
    about = {name: getattr(system, name) for name in ("name", "root", "kinds", "projective")}
    saved = {"format": FORMAT, **about, "unset": sorted(unset), "tables": tables}
    return json.dumps(saved, separators=(",", ":")) + "\n"


def _exits(system: TransitionSystem, c: Config, numbers: dict[Hashable, int]) -> list[str | int]:
    """Return, for each kind of move, the configuration that it leads to from `c`, as a number.

    `numbers` gives each configuration its number. For an illegal move, the entry is the text of the
    precondition that it breaks. The list is empty if `c` is terminal.
    """
    kinds = () if system.terminal(c) else system.kinds
    return [
        system.forbids(c, k) or numbers[visible_parts(system.effect(c, Move(k)))] for k in kinds
    ]


class Recorded(TransitionSystem):
    """A transition system that looks up the result of each move in a JSON file.

    The function `record` makes the file's text from a teacher's own system. This copy has no
    oracle, and works only on sentences of up to `most_words` words.
    """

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
            cause = (
                "this is not a transition system written by --starter, or it is damaged; get the "
                ".json file that came with the assignment again, and do not edit it"
            )
            raise MaltError(cause, Place(path)) from None
        self.most_words = len(self.starts)

    def _add(self, n: int, table: list[Any]) -> None:
        """Load the JSON file's table of configurations and moves for sentences of `n` words."""
        blank, configs = start(TransitionSystem(), n), []
        for stack, buffer, heads, _ in table:
            c = blank.but(stack=tuple(stack), buffer=tuple(buffer))
            for node, head in enumerate(heads):
                c = c if head is None else c.with_arc(head, node)
            configs.append(c)
        self.starts.append(configs[0])
        for c, (*_, exits) in zip(configs, table):
            ends = (end if isinstance(end, str) else configs[end] for end in exits)
            self.exits[visible_parts(c)] = dict(zip(self.kinds, ends, strict=True)) if exits else {}

    def initial(self, sentence: Sentence) -> Config:
        return self.starts[len(sentence) - 1]

    def terminal(self, c: Config) -> bool:
        return not self.exits[visible_parts(c)]

    def forbids(self, c: Config, kind: str) -> str | None:
        end = self.exits[visible_parts(c)][kind]
        return end if isinstance(end, str) else None

    def effect(self, c: Config, move: Move) -> Config:
        after: Config = self.exits[visible_parts(c)][move.kind]
        return after

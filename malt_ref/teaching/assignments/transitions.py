"""Assignment 2: the arc-eager system, unlabelled, on every configuration of a few words."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

from malt_ref.derivation import derive
from malt_ref.graph import Graph
from malt_ref.support.errors import IllegalMove
from malt_ref.systems import Config, Move, get_system
from malt_ref.teaching.assignments.cases import (
    Ask,
    Case,
    are_arcs,
    are_nodes,
    drawn,
    pairs,
    sentence_of,
    trees,
    unless,
)

SYSTEM = get_system("arc-eager", "stack")


def start(n: int) -> Config:
    return SYSTEM.initial(sentence_of([None] * (n + 1)))


def configurations(n: int) -> list[Config]:
    """Those that legal moves reach and that are not terminal, after the fewest moves first."""
    found = [start(n)]
    for c in found:
        for kind in SYSTEM.legal(c):
            after = SYSTEM.apply(c, Move(kind))
            if not SYSTEM.terminal(after) and after not in found:
                found.append(after)
    return found


def parts_of(c: Config) -> dict[str, Any]:
    return {"stack": list(c.stack), "buffer": list(c.buffer), "arcs": pairs(c.arcs)}


def picture(c: Config) -> str:
    arcs = drawn(Graph(len(c.sentence), c.arcs))
    return f"{arcs}\nstack {list(c.stack)}  buffer {list(c.buffer)}"


def _small() -> Iterator[Config]:
    return (c for n in range(1, 5) for c in configurations(n))


def initial(ask: Ask) -> None:
    for n in range(1, 6):
        ask(Case("initial", {"n": n}, _spelt(start(n)), partial(_judge_config, start(n))))


def legal(ask: Ask) -> None:
    for c, kind in product(_small(), SYSTEM.kinds):
        broken = SYSTEM.forbids(c, kind)
        arguments, judge = {"move": kind, **parts_of(c)}, partial(_judge_legal, kind, broken)
        ask(Case("legal", arguments, str(not broken), judge, partial(picture, c)))


def apply(ask: Ask) -> None:
    for c in _small():
        for kind in SYSTEM.legal(c):
            after = SYSTEM.apply(c, Move(kind))
            arguments, judge = {"move": kind, **parts_of(c)}, partial(_judge_config, after)
            ask(Case("apply", arguments, _spelt(after), judge, partial(picture, c)))


def run(ask: Ask) -> None:
    cases = [
        (n, list(moves))
        for n, length in product((1, 2, 3), range(5))
        for moves in product(SYSTEM.kinds, repeat=length)
    ]
    for tree in trees(projective=True, every=0, more=4):
        if len(tree) > 3:
            cases.append((len(tree), [move.kind for move in derive(tree, SYSTEM).moves]))
    for n, moves in cases:
        c, arcs, why = start(n), None, ""
        try:
            for move in moves:
                c = SYSTEM.apply(c, Move(move))
            arcs = pairs(c.arcs)
        except IllegalMove as error:
            why = error.cause
        judge = partial(_judge_run, arcs, why)
        ask(Case("run", {"n": n, "moves": moves}, str(arcs), judge, partial(picture, c)))


def _spelt(c: Config) -> str:
    return str(tuple(parts_of(c).values()))


def _judge_config(c: Config, answer: Any) -> str | None:
    if not isinstance(answer, list) or len(answer) != 3:
        return "return three things: the stack, the buffer and the arcs"
    for name, nodes, given in zip(("stack", "buffer"), (c.stack, c.buffer), answer):
        if not are_nodes(given) or given != list(nodes):
            return f"the {name} differs"
    return unless(are_arcs(answer[2], pairs(c.arcs)), "the arcs differ; each is (head, dependent)")


def _judge_legal(kind: str, broken: str | None, answer: Any) -> str | None:
    # `return stack and ...` gives a false value that is not False, and means the same.
    why = f"for {kind}, {broken}" if broken else f"{kind} breaks no precondition here"
    return unless(not isinstance(answer, str | dict) and bool(answer) != bool(broken), why)


def _judge_run(arcs: list[tuple[int, int]] | None, why: str, answer: Any) -> str | None:
    if arcs is None:
        return unless(answer is None, why)
    return unless(are_arcs(answer, arcs), "every move is legal, and they build the arcs drawn")


PARTS = [initial, legal, apply, run]

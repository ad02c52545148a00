"""The grader for assignment 2: implement a transition system, without labels.

It works for any system. The test cases are the configurations of very short sentences, and then
those of random derivations.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice, product
from typing import Any

from malt_ref.graph import Graph
from malt_ref.parser import Step
from malt_ref.reach.continuations import successors
from malt_ref.systems import Config, Move, TransitionSystem
from malt_ref.teaching.assignments.cases import (
    PRECONDITION,
    RAISED,
    SWAPPED,
    Ask,
    Case,
    GradingOptions,
    are_arcs,
    are_nodes,
    drawn,
    pairs,
    unless,
)
from malt_ref.teaching.definitions import start

MOST_SMALL_CASES = (
    600  # the most small cases of one kind to test, before those from random derivations
)


def parts_of(c: Config) -> dict[str, Any]:
    """Return a configuration's stack, buffer and arcs, as arguments for a student's function."""
    return {"stack": list(c.stack), "buffer": list(c.buffer), "arcs": pairs(c.arcs)}


def picture(c: Config) -> str:
    """Return a text drawing of a configuration: its arcs, its stack and its buffer."""
    arcs = drawn(Graph(len(c.sentence), c.arcs))
    return f"{arcs}\nstack {list(c.stack)}  buffer {list(c.buffer)}"


def initial(ask: Ask, options: GradingOptions) -> None:
    for n in options.lengths():
        c = start(options.system, n)
        ask(Case("initial", {"n": n}, config_text(c), partial(_judge_config, c)))


def legal(ask: Ask, options: GradingOptions) -> None:
    for c, kind in product(_configurations(options), options.kinds):
        broken = options.system.forbids(c, kind)
        arguments, judge = {"move": kind, **parts_of(c)}, partial(_judge_legal, kind, broken)
        mistake = partial(_legal_mistake, broken)
        ask(Case("legal", arguments, str(not broken), judge, partial(picture, c), mistake))


def apply(ask: Ask, options: GradingOptions) -> None:
    for step in (step for c in _configurations(options) for step in successors(options.system, c)):
        c, move, after = step
        arguments, judge = {"move": move.kind, **parts_of(c)}, partial(_judge_config, after)
        mistake = partial(_apply_mistake, options.system, step)
        ask(Case("apply", arguments, config_text(after), judge, partial(picture, c), mistake))


def run(ask: Ask, options: GradingOptions) -> None:
    system = options.system
    short = (
        (n, list(moves))
        for n, length in product((1, 2, 3), range(5))
        for moves in islice(product(options.kinds, repeat=length), MOST_SMALL_CASES)
    )
    long = ((len(walk[0].before.sentence), [s.move.kind for s in walk]) for walk in options.walks)
    for n, moves in (*short, *long):
        c, broken = start(system, n), None
        for move in moves:
            if broken := system.objection(c, move):
                broken = f"{move} is illegal: {broken}"
                break
            c = system.effect(c, Move(move))
        expected = "None" if broken else str(pairs(c.arcs))
        judge = partial(_judge_run, c, broken)
        mistake = partial(_run_mistake, c, broken, system.terminal(c))
        ask(Case("run", {"n": n, "moves": moves}, expected, judge, partial(picture, c), mistake))


@lru_cache(maxsize=16)
def _configurations(options: GradingOptions) -> list[Config]:
    return [
        *options.smallest[:MOST_SMALL_CASES],
        *(step.before for walk in options.walks for step in walk),
    ]


def config_text(c: Config) -> str:
    """Format a configuration as the tuple (stack, buffer, arcs) that a student should return."""
    return str(tuple(parts_of(c).values()))


def _judge_config(c: Config, answer: Any) -> str | None:
    if not isinstance(answer, list) or len(answer) != 3:
        return "return three things: the stack, the buffer and the arcs"
    for name, nodes, given in zip(("stack", "buffer"), (c.stack, c.buffer), answer):
        if not are_nodes(given) or given != list(nodes):
            return f"the {name} differs"
    return unless(are_arcs(answer[2], pairs(c.arcs)), "the arcs differ; each is (head, dependent)")


def _judge_legal(kind: str, broken: str | None, answer: Any) -> str | None:
    # Accept values other than True and False, since `return stack and ...` may return a list.
    why = f"for {kind}, {broken}" if broken else f"{kind} breaks no precondition here"
    return unless(not isinstance(answer, str | dict) and bool(answer) != bool(broken), why)


def _judge_run(c: Config, broken: str | None, answer: Any) -> str | None:
    if broken:
        return unless(answer is None, broken)
    why = "all the moves are legal, and they build the arcs that are drawn above"
    return unless(are_arcs(answer, pairs(c.arcs)), why)


def _legal_mistake(broken: str | None, answer: Any) -> Iterator[str]:
    if broken and answer is not RAISED:
        yield PRECONDITION
    elif broken:
        yield "reading the stack or the buffer before testing that it is long enough"
    elif answer is not None and not answer:
        yield "adding a precondition that the move does not have"


def _apply_mistake(system: TransitionSystem, step: Step, answer: Any) -> Iterator[str]:
    c, move, after = step
    stack, buffer, arcs = answer
    old, given = set(pairs(c.arcs)), set(pairs(arcs))
    new, made = set(pairs(after.arcs)) - old, given - old
    if new and made == {(dependent, head) for head, dependent in new}:
        yield SWAPPED
    for other in successors(system, c):
        if _judge_config(other.after, answer) is None:
            yield f"making {other.move} instead of {move}"
    if made != new:
        yield "joining the wrong words" if made else "forgetting the new arc"
    if old & set(pairs(after.arcs)) - given:
        yield "dropping the arcs built before"
    for place, was, right, own in (
        ("on the stack", c.stack, after.stack, stack),
        ("in the buffer", c.buffer, after.buffer, buffer),
    ):
        for node in set(own) - set(right):
            yield f"{'leaving' if node in was else 'putting'} {node} {place}"
        for node in set(right) - set(own):
            yield f"forgetting that {node} belongs {place}"
        if list(right) != own:
            yield f"getting the order wrong {place}"


def _run_mistake(c: Config, broken: str | None, ended: bool, answer: Any) -> Iterator[str]:
    if broken:
        yield "going on after the parse has ended" if ended else PRECONDITION
    elif answer is None:
        unfinished = "" if ended else ", or returning None for an unfinished parse"
        yield f"treating a legal move as illegal{unfinished}"
    elif any(arc[::-1] in pairs(answer) for arc in pairs(c.arcs)):
        yield SWAPPED


PARTS = [initial, legal, apply, run]

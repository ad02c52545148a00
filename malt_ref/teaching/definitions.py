"""A system's moves in words, for a brief or a worksheet. They are found by watching it work.

So a definition cannot drift from the code, and a teacher's own system needs none to be written.

>>> from malt_ref.systems import get_system
>>> print(*definitions(get_system("arc-hybrid"))[1].rows[1], sep=" | ")
RA | (… s1 s0) (…) | (… s1) (…) | s1 → s0 | the stack must hold two items
"""

import inspect
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations, islice, takewhile

from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.parser import Step
from malt_ref.reach.continuations import key, kinds_made, reachable, successors
from malt_ref.render.content.configuration import added
from malt_ref.support.table import Table
from malt_ref.systems import Config, TransitionSystem
from malt_ref.teaching.checker.wording import CONVENTIONS

WORDS, MOST_CONFIGS = 4, 3_000  # of the trial that is watched
MOST_SHAPES = 3  # a move that takes more cannot be told in a table
COLUMNS = ("move", "before", "after", "new arc", "precondition")

Shape = tuple[str, str, str]  # before, after, and the arcs


def start(system: TransitionSystem, n: int) -> Config:
    return system.initial(Sentence(tuple(Word(str(node)) for node in range(1, n + 1))))


def trial(system: TransitionSystem) -> list[Config]:
    every = (reachable(system, start(system, n)) for n in range(1, WORDS + 1))
    return [c for configs in every for c in islice(configs, MOST_CONFIGS)]


def definitions(system: TransitionSystem) -> tuple[str, Table, str]:
    """What the system is, a table of its moves, and its own account if that table is not enough."""
    configs = trial(system)
    going = [c for c in configs if not system.terminal(c)]
    steps = [step for c in going for step in successors(system, c)]
    rows, kinds = [], kinds_made(system, going)
    for kind in kinds:
        needs = "; ".join(dict.fromkeys(filter(None, (system.forbids(c, kind) for c in going))))
        shapes = _shapes([step for step in steps if step.move.kind == kind])
        for when, shape in shapes or [("", ("", "see below", ""))]:
            rows.append((kind + f", if {when}" * bool(when), *shape, needs or "none"))
    end = _condition([c for c in configs if system.terminal(c)], going)
    usual = key(start(system, 2)) == key(start(TransitionSystem(system.root), 2))
    said = f"The system is {system.name}" + f"; {CONVENTIONS[system.root]}" * usual
    said += (
        ". The stack is on the left, with s0 on top "
        "and s1 under it. The buffer is on the right, with b0 at its front. An arc goes from the "
        "head to the dependent" + ", and replaces any that the dependent had" * _repairs(steps)
    )
    said += f". The parse ends when {end}." if end else "."
    whole = end and all(row[1] for row in rows)
    return said, Table("", COLUMNS, tuple(rows)), "" if whole else _account(system, kinds)


def _shapes(steps: list[Step]) -> list[tuple[str, Shape]]:
    """Each thing that a kind of move does, and when. It is empty if that cannot be said."""
    seen = defaultdict(list)
    for step in steps:
        seen[_shape(step)].append(step.before)
    if len(seen) > MOST_SHAPES or "?" in str(list(seen)):
        return []
    found = []
    for shape, configs in seen.items():
        when = _condition(configs, [c for other in seen if other != shape for c in seen[other]])
        if when is None:
            return []
        found.append((when, shape))
    return found


def _shape(step: Step) -> Shape:
    """The step, without the bottom of the stack and the end of the buffer, which play no part."""
    c, _, after = step
    arcs = [arc[:2] for arc in added(c, after)]
    names = {node: f"s{k}" for k, node in enumerate(reversed(c.stack))}
    names |= {node: f"b{k}" for k, node in enumerate(c.buffer)}

    def idle(old: Sequence[int], new: Sequence[int]) -> int:
        kept = (a == b and all(a not in arc for arc in arcs) for a, b in zip(old, new))
        return sum(takewhile(bool, kept))

    def spelt(nodes: Sequence[int]) -> list[str]:
        return [names.get(node, "?") for node in nodes]

    bottom, end = idle(c.stack, after.stack), idle(c.buffer[::-1], after.buffer[::-1])
    before, then = (
        f"({' '.join(['…', *spelt(x.stack[bottom:])])}) "
        f"({' '.join([*spelt(x.buffer[: len(x.buffer) - end]), '…'])})"
        for x in (c, after)
    )
    return before, then, ", ".join(" → ".join(spelt(arc)) for arc in arcs)


def _node(c: Config, name: str) -> int | None:
    nodes = (c.stack[::-1] if name[0] == "s" else c.buffer)[int(name[1]) :]
    return nodes[0] if nodes else None


def _facts() -> Iterator[tuple[str, str, Callable[[Config], bool]]]:
    """What can be said of a configuration: if it holds, if it does not, and how to tell."""
    yield "the buffer is empty", "the buffer is not empty", lambda c: not c.buffer
    yield "the stack is empty", "the stack is not empty", lambda c: not c.stack
    for name in "s0", "s1", "b0":
        is_root = partial(lambda name, c: _node(c, name) == ROOT, name)
        yield f"{name} is ROOT", f"{name} is not ROOT", is_root
        attached = partial(lambda name, c: c.heads[_node(c, name) or ROOT] is not None, name)
        yield f"{name} has a head", f"{name} has no head", attached
    for part in "stack", "buffer":
        few = partial(lambda part, c: len(getattr(c, part)) <= 1, part)
        yield f"the {part} holds at most one item", f"the {part} holds two or more", few


def _condition(these: Sequence[Config], others: Sequence[Config]) -> str | None:
    """The fewest facts that hold of all these and of none of the others, if two are enough."""
    shared = [
        (yes if value else no, holds, value)
        for yes, no, holds in _facts()
        for value in (True, False)
        if all(holds(c) == value for c in these)
    ]
    for facts in (facts for count in range(3) for facts in combinations(shared, count)):
        if not any(all(holds(c) == value for _, holds, value in facts) for c in others):
            return " and ".join(said for said, _, _ in facts)
    return None


def _repairs(steps: list[Step]) -> bool:
    return any(step.arc and step.before.heads[step.arc.dependent] is not None for step in steps)


def _account(system: TransitionSystem, kinds: Sequence[str]) -> str:
    """The docstring of the class that makes the moves, or else of its file.

    A parent's comes before it only if it leaves out a move, or names the parent's file.
    """
    text = ""
    for cls in type(system).__mro__:
        if cls is TransitionSystem or not {"effect", "terminal"} & set(vars(cls)):
            continue
        if cls.__module__.rpartition(".")[2] in text or any(k not in text for k in kinds):
            # A dataclass with no docstring is given its signature for one.
            own = cls.__doc__ and not cls.__doc__.startswith(f"{cls.__name__}(")
            said = inspect.getdoc(cls if own else inspect.getmodule(cls)) or ""
            text = text if said in text else f"{said}\n\n{text}".strip()
    return text

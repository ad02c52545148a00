"""Describe a transition system's moves in words, for an assignment's brief or a worksheet.

The descriptions are found by running the system on short sentences and observing each move. So they
always agree with the code, and a teacher need not write them for a new system.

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
from malt_ref.reach.continuations import key, legal_kinds, reachable, successors
from malt_ref.render.content.configuration import added
from malt_ref.support.table import Table
from malt_ref.systems import Config, TransitionSystem
from malt_ref.teaching.checker.wording import CONVENTIONS

# The system is run on sentences of up to WORDS words, for at most MOST_CONFIGS configurations each.
WORDS, MOST_CONFIGS = 4, 3_000
MOST_SHAPES = 3  # a move with more different effects than this is described in prose instead
COLUMNS = ("move", "before", "after", "new arc", "precondition")

Shape = tuple[str, str, str]  # a move's effect as text: (before, after, new arcs)


def start(system: TransitionSystem, n: int) -> Config:
    """Return the system's initial configuration for a sentence of `n` placeholder words."""
    return system.initial(Sentence(tuple(Word(str(node)) for node in range(1, n + 1))))


def small_configurations(system: TransitionSystem) -> list[Config]:
    """Return the configurations that the system can reach on very short sentences.

    The sentences have 1 to `WORDS` words, and each gives at most `MOST_CONFIGS` configurations.
    """
    every = (reachable(system, start(system, n)) for n in range(1, WORDS + 1))
    return [c for configs in every for c in islice(configs, MOST_CONFIGS)]


def definitions(system: TransitionSystem) -> tuple[str, Table, str]:
    """Describe a system for students. Return (introduction, table of moves, extra description).

    The extra description comes from the system's docstrings. It is "" if the introduction and the
    table already define every move and say when the parse ends.
    """
    configs = small_configurations(system)
    unfinished = [c for c in configs if not system.terminal(c)]
    steps = [step for c in unfinished for step in successors(system, c)]
    rows, kinds = [], legal_kinds(system, unfinished)
    for kind in kinds:
        needs = "; ".join(
            dict.fromkeys(filter(None, (system.forbids(c, kind) for c in unfinished)))
        )
        shapes = _shapes([step for step in steps if step.move.kind == kind])
        for when, shape in shapes or [("", ("", "see below", ""))]:
            rows.append((f"{kind}, if {when}" if when else kind, *shape, needs or "none"))
    end = _condition([c for c in configs if system.terminal(c)], unfinished)
    usual = key(start(system, 2)) == key(start(TransitionSystem(system.root), 2))
    introduction = f"The system is {system.name}" + (
        f"; {CONVENTIONS[system.root]}" if usual else ""
    )
    introduction += (
        ". The table writes a configuration as (stack) (buffer). The top of the stack is s0, and "
        "s1 is under it. The front of the buffer is b0. The dots are items that the move does not "
        "change. An arc goes from the head to the dependent"
    )
    if _replaces_heads(steps):
        introduction += ", and replaces any head that the dependent had"
    introduction += f". The parse ends when {end}." if end else "."
    whole = end and all(row[1] for row in rows)
    return (
        introduction,
        Table("", COLUMNS, tuple(rows)),
        "" if whole else _description(system, kinds),
    )


def _shapes(steps: list[Step]) -> list[tuple[str, Shape]]:
    """Return the different effects of one kind of move, as (condition, effect) pairs of text.

    `steps` are examples of that move. An effect says how the stack, buffer and arcs change, and its
    condition says in which configurations that happens. Return [] if the effects are too complex
    for a table.
    """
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
    """Return a step's effect as text: the configuration before, the one after, and the new arcs.

    An example is ("(… s0) (b0 …)", "(…) (b0 …)", "b0 → s0"). s0 is the top of the stack, and b0 is
    the front of the buffer. The dots stand for items that the step does not use.
    """
    c, _, after = step
    arcs = [arc[:2] for arc in added(c, after)]
    names = {node: f"s{k}" for k, node in enumerate(reversed(c.stack))}
    names |= {node: f"b{k}" for k, node in enumerate(c.buffer)}

    def unchanged(old: Sequence[int], new: Sequence[int]) -> int:
        """Count the nodes at the start of `old` and `new` that match and are in no new arc."""
        kept = (a == b and all(a not in arc for arc in arcs) for a, b in zip(old, new))
        return sum(takewhile(bool, kept))

    def named(nodes: Sequence[int]) -> list[str]:
        return [names.get(node, "?") for node in nodes]

    bottom, end = unchanged(c.stack, after.stack), unchanged(c.buffer[::-1], after.buffer[::-1])
    before, then = (
        f"({' '.join(['…', *named(x.stack[bottom:])])}) "
        f"({' '.join([*named(x.buffer[: len(x.buffer) - end]), '…'])})"
        for x in (c, after)
    )
    return before, then, ", ".join(" → ".join(named(arc)) for arc in arcs)


def _node(c: Config, name: str) -> int | None:
    """Return the node at a position such as "s1" (stack) or "b0" (buffer), or else None."""
    nodes = (c.stack[::-1] if name[0] == "s" else c.buffer)[int(name[1]) :]
    return nodes[0] if nodes else None


def _facts() -> Iterator[tuple[str, str, Callable[[Config], bool]]]:
    """Yield simple yes/no tests of a configuration, as (text if true, text if false, test)."""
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
    """Return a condition, in words, that is true of all of `these` and of none of `others`.

    The condition joins at most two simple tests of a configuration with "and". Return None if there
    is no such condition.
    """
    shared = [
        (yes if value else no, holds, value)
        for yes, no, holds in _facts()
        for value in (True, False)
        if all(holds(c) == value for c in these)
    ]
    for facts in (facts for count in range(3) for facts in combinations(shared, count)):
        if not any(all(holds(c) == value for _, holds, value in facts) for c in others):
            return " and ".join(text for text, _, _ in facts)
    return None


def _replaces_heads(steps: list[Step]) -> bool:
    """Return whether any of the steps gives a new head to a word that already has one."""
    return any(step.arc and step.before.heads[step.arc.dependent] is not None for step in steps)


def _description(system: TransitionSystem, kinds: Sequence[str]) -> str:
    """Return a prose description of the system's moves, taken from its docstrings.

    The text is the docstring of the Python class that implements the moves, or else of its module.
    If that text leaves out one of the move `kinds`, or refers to the module of a parent class, the
    parent's description is put before it.
    """
    text = ""
    for cls in type(system).__mro__:
        if cls is TransitionSystem or not {"effect", "terminal"} & set(vars(cls)):
            continue
        if cls.__module__.rpartition(".")[2] in text or any(k not in text for k in kinds):
            # A dataclass without a docstring gets its signature as `__doc__`. Ignore that.
            own = cls.__doc__ and not cls.__doc__.startswith(f"{cls.__name__}(")
            doc = inspect.getdoc(cls if own else inspect.getmodule(cls)) or ""
            text = text if doc in text else f"{doc}\n\n{text}".strip()
    return text

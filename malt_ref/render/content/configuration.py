"""The parts of a configuration that pictures show: stack, buffer, and newly added arcs."""

from collections import Counter

from malt_ref.graph import Arc, Sentence
from malt_ref.render.text import shown, width
from malt_ref.systems import Config
from malt_ref.systems.two_planar import TwoStacks

STACKS = ("inactive", "stack")  # the parser works at the right end of these structures


def structures(c: Config) -> dict[str, tuple[int, ...]]:
    """Return {"stack": nodes, "buffer": nodes} for a configuration, each from left to right.

    Some systems have a third list of nodes, which is added: "inactive" for the second stack of a
    two-stack system, or "context" for the words that Covington's algorithm has set aside.
    """
    if isinstance(c, TwoStacks):
        return {"inactive": c.context, "stack": c.stack, "buffer": c.buffer}
    context = {"context": c.context[::-1]} if c.context else {}
    return {"stack": c.stack, **context, "buffer": c.buffer}


def cut(names: list[str], room: float, keep_end: bool = False) -> list[str]:
    """Shorten a list of names to fit in `room` columns, putting "…" in place of the rest.

    The first names are kept, or the last ones if `keep_end` is true. At least two are kept.

    >>> cut(["one", "two", "three", "four"], 12, keep_end=True)
    ['…', 'three', 'four']
    """
    if keep_end:
        return cut(names[::-1], room)[::-1]
    used = -1
    for count, name in enumerate(names):
        used += 1 + width(name)
        if count >= 2 and used + (2 if count + 1 < len(names) else 0) > room:
            return [*names[:count], "…"]
    return names


def word_names(sentence: Sentence) -> list[str]:
    """Return a name for each node: its form, plus its number if that form occurs more than once."""
    forms = ["ROOT", *(word.form for word in sentence)]
    times = Counter(forms)
    return [shown(f"{form}({k})" if times[form] > 1 else form) for k, form in enumerate(forms)]


def added(before: Config, after: Config) -> list[Arc]:
    """Return the arcs that were built or changed between two configurations.

    A move of a user-defined system may build several arcs.
    """
    nodes = sorted({*_unequal(before.heads, after.heads), *_unequal(before.labels, after.labels)})
    return [Arc(head, k, after.labels[k]) for k in nodes if (head := after.heads[k]) is not None]


def _unequal(a: tuple[object, ...], b: tuple[object, ...], start: int = 0) -> list[int]:
    """Return the indices at which two tuples of equal length differ, each plus `start`.

    It compares halves recursively, which is faster on a long sentence than checking every item.
    """
    if a is b or a == b:
        return []
    if not (half := len(a) // 2):
        return [start]
    return _unequal(a[:half], b[:half], start) + _unequal(a[half:], b[half:], start + half)

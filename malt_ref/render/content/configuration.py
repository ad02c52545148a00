"""What pictures show of a configuration: its stack and buffer, and the arcs that a move added."""

from collections import Counter

from malt_ref.graph import Arc, Sentence
from malt_ref.render.text import shown, width
from malt_ref.systems import Config
from malt_ref.systems.two_planar import TwoStacks

STACKS = ("inactive", "stack")  # the structures that are worked at their right end


def structures(c: Config) -> dict[str, tuple[int, ...]]:
    """The stack, any second one or context, and the buffer, each from left to right."""
    if isinstance(c, TwoStacks):
        return {"inactive": c.context, "stack": c.stack, "buffer": c.buffer}
    context = {"context": c.context[::-1]} if c.context else {}
    return {"stack": c.stack, **context, "buffer": c.buffer}


def cut(names: list[str], room: float, keep_end: bool = False) -> list[str]:
    """As many names as fit, but at least two, with … for the rest.

    >>> cut(["one", "two", "three", "four"], 12, keep_end=True)
    ['…', 'three', 'four']
    """
    if keep_end:
        return cut(names[::-1], room)[::-1]
    used = -1
    for count, name in enumerate(names):
        used += 1 + width(name)
        if count >= 2 and used + 2 * (count + 1 < len(names)) > room:
            return [*names[:count], "…"]
    return names


def word_names(sentence: Sentence) -> list[str]:
    """A short name for each node: its form, and its number only if another has that form."""
    forms = ["ROOT", *(word.form for word in sentence)]
    times = Counter(forms)
    return [shown(f"{form}({k})" if times[form] > 1 else form) for k, form in enumerate(forms)]


def added(before: Config, after: Config) -> list[Arc]:
    """The arcs that a move built or changed. A user's own move may build several."""
    nodes = sorted({*_unequal(before.heads, after.heads), *_unequal(before.labels, after.labels)})
    return [Arc(head, k, after.labels[k]) for k in nodes if (head := after.heads[k]) is not None]


def _unequal(a: tuple[object, ...], b: tuple[object, ...], start: int = 0) -> list[int]:
    """Where two tuples differ. In a long sentence, halving beats a look at every word."""
    if a is b or a == b:
        return []
    if not (half := len(a) // 2):
        return [start]
    return _unequal(a[:half], b[:half], start) + _unequal(a[half:], b[half:], start + half)

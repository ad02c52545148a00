"""Phrases that the checker, the debugger and the worksheets share."""

from collections.abc import Iterable

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.reach import Reach
from malt_ref.reach.continuations import LIMIT
from malt_ref.render.output.terminal import config_text
from malt_ref.systems import Config, TransitionSystem
from malt_ref.teaching.checker.advice import dead_end

CONVENTIONS = {
    "stack": "ROOT starts on the stack, and a move attaches the root word",
    "buffer": "ROOT starts in the buffer, and must be shifted first",
    "none": "ROOT takes no part, and the root word is left headless",
}


def arc_text(sentence: Sentence, arc: Arc) -> str:
    """Format an arc, as in `news(2) -amod→ Economic(1)`."""
    arrow = f"-{arc.label}→" if arc.label else "→"
    return f"{sentence.name(arc.head)} {arrow} {sentence.name(arc.dependent)}"


def gold_text(reach: Reach, arc: Arc) -> str:
    """Format a gold arc. With the root convention "none", an arc from node 0 is not shown.

    Its dependent is then described as "a headless root".
    """
    if arc.head == ROOT and reach.system.root == "none":
        return f"{reach.gold.name(arc.dependent)} as a headless root"
    return arc_text(reach.gold, arc)


def listed(items: Iterable[object], last: str = "and", most: int = 4) -> str:
    """Join items as an English list, with the word `last` before the final one.

    If there are more than `most` items, the list ends with a count of those left out.

    >>> listed("ab", "or"), listed("abcdef")
    ('a or b', 'a, b, c and 3 more')
    """
    texts = list(map(str, items))
    if len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def flags(system: TransitionSystem) -> str:
    """Return the command-line flags that select this system and its root convention."""
    return f"--system {system.name} --root {system.root}"


def search_limit_note() -> str:
    """Return the message that a search reached its limit, which says how to raise the limit."""
    remedy = f"set the environment variable {LIMIT.variable} above {LIMIT.value} to search further"
    return f"a search reached its limit; {remedy}"


def explain_lost_tree(reach: Reach, c: Config) -> list[str]:
    """Return lines that explain why the gold arcs can each be built, but not all together.

    For a built-in system, the lines show moves that lead from `c` to a configuration in which every
    legal move loses a gold arc.
    """
    if reach.undecided(c):
        return [f"Whether any single arc is lost is unknown: {search_limit_note()}."]
    lines = ["Each gold arc can still be built, but no longer all of them together."]
    made, options = dead_end(reach, c) if reach.has_rule else ([], [])
    if options:
        moves = " ".join(map(str, made if len(made) < 9 else [*made[:3], "…", *made[-3:]]))
        if made:
            lines.append(f"For example, continuing with {moves} loses no arc, and leads to:")
            lines += [f"  {line}" for line in config_text(options[0].step.before).splitlines()]
        lines.append(f"{'There' if made else 'Next'}, every legal move loses an arc:")
    for option in options:
        arcs = listed((gold_text(reach, arc) for arc in option.loses), most=3)
        lines.append(f"  {option.step.move.kind} loses {arcs}")
    return lines

"""The textbook table of a derivation: each move, and the configuration after it."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from malt_ref.derivation import Derivation
from malt_ref.graph import Arc, Sentence
from malt_ref.render.content.configuration import STACKS, added, cut, structures, word_names
from malt_ref.render.content.diagram import verdict
from malt_ref.render.content.history import CLOSING, closing_lines
from malt_ref.render.layouts.scene import PLACES
from malt_ref.render.output.latex import document, latex_escape, table_latex
from malt_ref.render.tables import markdown_escape, table_markdown, table_text
from malt_ref.render.text import shown
from malt_ref.support.direction import isolated, isolated_sentence
from malt_ref.support.table import Table
from malt_ref.systems import Config

FORMATS = ("table", "moves", "json", "markdown", "latex")
ROOM = 30  # a stack or a buffer that is wider than this many characters is shortened


def transition_table(
    derivation: Derivation,
    full: bool = False,
    *,
    room: float = ROOM,
    last: int | None = None,
    brief: bool = False,
) -> Table:
    """Return the table of a derivation. Row k has move k and the configuration after it.

    The closing step comes last, with one row for each arc that it changes.

    Stacks and buffers are cut to `room` characters, unless `full` is true. `last` keeps only that
    many rows of moves from the end. If `brief` is true, a wrong arc has a × but no explanation.
    """
    names = word_names(derivation.sentence)
    room = math.inf if full else room

    def listed(nodes: tuple[int, ...], keep_end: bool = False) -> str:
        if not full:  # no more than these can fit
            nodes = nodes[-ROOM - 2 :] if keep_end else nodes[: ROOM + 2]
        return f"[{' '.join(cut([names[node] for node in nodes], room, keep_end))}]"

    def arc_text(arc: Arc, gold: Sentence | None) -> str:
        sign = "× " if brief and error(arc, gold) else ""
        return f"{sign}{names[arc.head]} → {names[arc.dependent]}"

    def error(arc: Arc, gold: Sentence | None) -> str:
        if gold is None or not (kind := verdict(arc, gold)):
            return ""
        if kind == "wrong-label":
            return f"gold label: {gold.labels[arc.dependent]}"
        return f"gold head: {names[gold.heads[arc.dependent] or 0]}"

    def row(move: str, c: Config, arcs: list[Arc], gold: Sentence | None) -> tuple[str, ...]:
        held = structures(c)
        lists = (listed(held.get(place, ()), keep_end=place in STACKS) for place in PLACES)
        errors = () if brief else filter(None, (error(arc, gold) for arc in arcs))
        return move, *lists, ", ".join(arc_text(arc, gold) for arc in arcs), ", ".join(errors)

    numbers = list(range(len(derivation) + 1)[-(last or 0) :])
    start = derivation.system.initial(derivation.sentence)
    rows = [row("", start, [], None)] if 0 in numbers else []
    for before, move, after in islice(derivation, max(0, numbers[0] - 1), None):
        rows.append(row(str(move), after, added(before, after), derivation.gold))
    for change in derivation.closing:
        numbers.append(derivation.last_step)
        rows.append(row(CLOSING, derivation.last_config, [change.after], derivation.gold_output))
    columns: dict[str, Iterable[str | int]] = {"step": numbers}
    columns |= zip(("move", *PLACES, "new arc", "error"), zip(*rows))
    for name, empty in ("inactive", "[]"), ("context", "[]"), ("error", ""):
        if set(columns[name]) == {empty}:
            del columns[name]
    return Table("", tuple(columns), tuple(zip(*columns.values())))


def as_json(derivation: Derivation) -> dict[str, Any]:
    """Return a derivation as a dict for JSON. Nodes are numbers, and no list is shortened.

    "heads" and "labels" are what the moves built. If the closing step changes any, the key
    "closing" lists its changes.
    """
    sentence, tree = derivation.sentence, derivation.tree

    def held(c: Config) -> dict[str, Any]:
        return {"stack": list(c.stack), "context": list(c.context), "buffer": list(c.buffer)}

    steps = [
        {
            "move": str(move),
            "reason": move.reason(sentence) or None,
            "arcs": [arc._asdict() for arc in added(before, after)],
            **held(after),
        }
        for before, move, after in derivation
    ]
    closing = [
        {"before": before and before._asdict(), "after": after._asdict(), "reason": reason}
        for before, after, reason in derivation.closing
    ]
    return {
        "system": derivation.system.name,
        "root": derivation.system.root,
        "words": [word.form for word in sentence],
        "initial": held(derivation.system.initial(sentence)),
        "steps": steps,
        "heads": list(tree.heads[1:]),
        "labels": list(tree.labels[1:]),
        **({"closing": closing} if closing else {}),
    }


def transitions(derivation: Derivation, to: str = "table", full: bool = False) -> str:
    """Return a derivation as text in the format `to`, one of `FORMATS`, with no final newline.

    For "latex", the result is only the table, not a whole document.
    """
    if to == "moves":
        return " ".join(map(str, derivation.moves))
    if to == "json":
        return json.dumps(as_json(derivation), ensure_ascii=False)
    to_text = {"table": table_text, "markdown": table_markdown, "latex": table_latex}[to]
    table = transition_table(derivation, full)
    text = to_text(table._replace(title=isolated_sentence(shown(str(derivation.sentence)))))
    return f"{text}\n\n{_closing_text(derivation, to)}" if derivation.closing else text


def _closing_text(derivation: Derivation, to: str) -> str:
    """Return the explanation of the closing step, in the format "table", "markdown" or "latex"."""
    lines, reasons = closing_lines(derivation), [shown(c.reason) for c in derivation.closing]
    if to == "latex":
        items = [rf"\item {latex_escape(reason)}" for reason in reasons]
        return "\n".join([rf"\noindent {lines[0]}", r"\begin{itemize}", *items, r"\end{itemize}"])
    if to == "markdown":
        lines = [lines[0], "", *(f"- {markdown_escape(reason)}" for reason in reasons)]
    return isolated("\n".join(lines))


def listing(derivations: Iterable[Derivation | None], to: str, full: bool = False) -> Iterator[str]:
    """Yield, piece by piece, the text of one file that lists many derivations in the format `to`.

    An item is None if its sentence has no derivation. It becomes an empty line in "moves" and null
    in "json", and is left out of the other formats.
    """
    texts = (None if d is None else transitions(d, to, full) for d in derivations)
    if to == "moves":
        yield from (f"{text or ''}\n" for text in texts)
    elif to == "json":
        yield "["
        yield from (f"{',' if k else ''}\n{text or 'null'}" for k, text in enumerate(texts))
        yield "\n]\n"
    elif to == "latex":
        yield document("\n\n".join(filter(None, texts)), landscape=True)
    else:
        yield from (("\n" if k else "") + text + "\n" for k, text in enumerate(filter(None, texts)))

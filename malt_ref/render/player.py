"""The player: a derivation as HTML that can be stepped through, with no network.

Python draws the final tree and works out every step. assets/player.js only shows and hides.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from html import escape
from string import Template
from typing import Any

from malt_ref.derivation import Derivation
from malt_ref.graph import ROOT, Sentence
from malt_ref.guide import Guide, forced_move
from malt_ref.learners.base import Table
from malt_ref.parser import Step
from malt_ref.render.arcs import arcs_scene, legend, place
from malt_ref.render.diagram import verdict
from malt_ref.render.evidence import choices, explain, feature_table
from malt_ref.render.history import history
from malt_ref.render.pages import NO_MATHS
from malt_ref.render.svg import asset, svg_element
from malt_ref.render.tables import cell_text, numeric_columns
from malt_ref.render.text import shown
from malt_ref.render.transitions import added, word_names
from malt_ref.support.errors import MaltError, counted
from malt_ref.systems import Move, TransitionSystem
from malt_ref.wellformed import is_tree

MOST_ROWS = 10  # of the ranked moves, and of each table of a learner's evidence


class Pool:
    """Most values recur from step to step, so the page holds each once and refers to it."""

    def __init__(self) -> None:
        self.numbers: dict[object, int] = {}

    def __call__(self, value: object) -> int:
        return self.numbers.setdefault(value, len(self.numbers))

    def table(self, table: Table) -> list[Any]:
        """[title, headings, which columns hold numbers, rows], with each text and row pooled."""

        def row(cells: Iterable[str | int | float]) -> int:
            return self(tuple(self(cell_text(cell)) for cell in cells))

        numeric = tuple(numeric_columns(table))
        title = self(shown(table.title))
        return [title, row(table.columns), self(numeric), [row(cells) for cells in table.rows]]


def player(derivation: Derivation) -> str:
    """One element with its own style, data and script. A page may hold any number."""
    h, pool = history(derivation), Pool()
    placed = place(h.diagram)
    scene = arcs_scene(h.diagram, placed)
    steps = _steps(derivation, pool)
    for k, step in enumerate(steps):
        toggled = h.shown[k] ^ h.shown[k - 1] if k else h.shown[0]
        step.update(toggle=sorted(toggled), new=sorted(h.new[k]))
    data = {
        "words": word_names(derivation.sentence),
        "kinds": [shown(kind) for kind in derivation.system.kinds],
        "steps": [{key: value for key, value in step.items() if value != []} for step in steps],
        "pool": list(pool.numbers),
    }
    keys = (svg_element(legend([mark], (), 0)) for mark in h.diagram.legend)
    mover = "a model" if derivation.guide else "the oracle" if _by_oracle(derivation) else ""
    about = [derivation.system.name, f"{len(derivation)} moves" + f" by {mover}" * bool(mover)]
    return Template(asset("player.html")).substitute(
        no_maths=NO_MATHS,
        style=asset("arcs.css") + asset("player.css"),
        sentence=escape(shown(str(derivation.sentence))),
        about=escape(shown(" · ".join(about))),
        tree=svg_element(scene),
        legend="".join(keys),
        moves=escape(shown(" ".join(map(str, derivation.moves)))),
        last=len(derivation),
        data=escape(json.dumps(data, ensure_ascii=False, separators=(",", ":")), quote=False),
        script=asset("player.js"),
    )


def _by_oracle(derivation: Derivation) -> bool:
    return bool(derivation.steps) and all(move.rule[0] for move in derivation.moves)


def _steps(derivation: Derivation, pool: Pool) -> list[dict[str, Any]]:
    """For each configuration: what it holds, how it was reached, and the decision made in it."""
    system, sentence, guide = derivation.system, derivation.sentence, derivation.guide
    errors = mistakes(derivation)
    records: list[dict[str, Any]] = []
    for c in derivation.configs:
        objections = (system.objection(c, kind) or "" for kind in system.kinds)
        records.append(
            {
                "stack": _runs(c.stack),
                "context": _runs(c.context[::-1]),
                "buffer": _runs(c.buffer),
                "illegal": pool(tuple(pool(shown(said)) for said in objections)),
            }
        )
    for k, step in enumerate(derivation):
        arcs = added(step.before, step.after)
        records[k + 1]["arcs"] = [arc[:2] for arc in arcs]
        records[k].update(move=shown(str(step.move)), kind=system.kinds.index(step.move.kind))
        reason = step.move.reason(sentence)
        if guide and not forced_move(system, step.before):
            records[k]["tables"] = [pool.table(table) for table in _evidence(guide, step)]
            reason = reason or "the model ranks it first among the legal moves"
        records[k]["why"] = shown(reason)
        if k in errors:
            records[k]["error"] = shown(errors[k])
    return records


def _runs(nodes: tuple[int, ...]) -> list[list[int]]:
    """[first, last] for each run of consecutive nodes. Covington's stack is one long run.

    >>> _runs((0, 1, 2, 5, 4))
    [[0, 2], [5, 5], [4, 4]]
    """
    runs: list[list[int]] = []
    for node in nodes:
        if runs and runs[-1][1] == node - 1:
            runs[-1][1] = node
        else:
            runs.append([node, node])
    return runs


def _evidence(guide: Guide, step: Step) -> list[Table]:
    c = step.before
    ranked = tuple(
        (str(move), "" if score is None else score, _fate(move, objection, step.move))
        for move, score, objection in choices(guide, c)
    )
    taken = next((k for k, row in enumerate(ranked) if row[0] == str(step.move)), 0)
    return [
        _first_rows(Table("Scores", ("move", "score", ""), ranked), max(MOST_ROWS, taken + 1)),
        feature_table(guide.features, c, "Features"),
        *(_first_rows(table, MOST_ROWS) for table in explain(guide, c)),
    ]


def _fate(move: Move, objection: str | None, taken: Move) -> str:
    return f"illegal: {objection}" if objection else "taken" if move == taken else ""


def _first_rows(table: Table, most: int) -> Table:
    if len(table.rows) <= most:
        return table
    title = f"{table.title} (the first {most} of {len(table.rows)})"
    return Table(title, table.columns, table.rows[:most])


def mistakes(derivation: Derivation) -> dict[int, str]:
    """What is wrong with each move that is known to be, by the number of moves before it.

    A move is wrong if it builds a wrong arc, or if the system's `cost` says that it loses a gold
    one. Without `cost`, a wrong tree is also blamed on the first move that is not the oracle's.
    """
    system, gold = derivation.system, derivation.gold
    if gold is None or not is_tree(gold):
        return {}
    cost, found = getattr(system, "cost", None), {}
    for k, step in enumerate(derivation):
        if wrong := _wrong_arc(step, gold):
            found[k] = wrong
        elif cost and (lost := cost(step.before, step.move.kind, gold)) > 0:
            found[k] = f"it puts {counted(lost, 'gold arc')} out of reach"
    if cost is None and derivation.tree.heads != gold.heads:
        found |= _first_departure(system, derivation.steps[: min(found, default=None)], gold)
    return found


def _wrong_arc(step: Step, gold: Sentence) -> str | None:
    for arc in reversed(added(step.before, step.after)):
        node, fault = arc.dependent, verdict(arc, gold)
        if fault == "wrong-head":
            return f"the gold head of {gold.name(node)} is {gold.name(gold.heads[node] or ROOT)}"
        if fault:
            return f"the gold label of {gold.name(node)} is {gold.labels[node]}"
    return None


def _first_departure(
    system: TransitionSystem, steps: Sequence[Step], gold: Sentence
) -> dict[int, str]:
    for k, (c, move, _) in enumerate(steps):
        try:
            right = system.oracle(c, gold)
        except MaltError:
            break
        if right != move and not system.objection(c, right.kind):
            return {k: f"the oracle would choose {right}"}
    return {}

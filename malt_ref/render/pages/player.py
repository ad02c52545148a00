"""The player: an HTML view in which the user steps through a derivation. It needs no network.

Python draws the final tree and computes the data for every step. The script assets/player.js only
shows and hides the parts.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import escape
from string import Template
from typing import Any

from malt_ref.derivation import Derivation
from malt_ref.reach.continuations import kinds_in_use
from malt_ref.render.content.configuration import added, structures, word_names
from malt_ref.render.content.description import arc_descriptions, description
from malt_ref.render.content.diagram import MARKS
from malt_ref.render.content.history import CLOSING, USER_MOVE, History, at_step, history, mover
from malt_ref.render.content.mistakes import mistakes
from malt_ref.render.evidence import Decision, Evidence, feature_table
from malt_ref.render.layouts.arcs import arcs_scene, legend, place_all_steps
from malt_ref.render.output.svg import asset, svg_element
from malt_ref.render.pages.html_page import NO_MATHS
from malt_ref.render.tables import cell_text, numeric_columns
from malt_ref.render.text import shown
from malt_ref.support.direction import isolated
from malt_ref.support.table import Table
from malt_ref.systems import Config

MOST_ROWS = 10  # in each table that explains a model's move


class Pool:
    """Gives each distinct value a number, so that the page stores the value only once.

    This keeps the page small, since most values are repeated from step to step.
    """

    def __init__(self) -> None:
        self.numbers: dict[object, int] = {}

    def __call__(self, value: object) -> int:
        return self.numbers.setdefault(value, len(self.numbers))

    def table(self, table: Table) -> list[Any]:
        """Encode a table for the page as [title, headings, which columns are numeric, rows].

        Each text and each row is stored once in this pool, and is replaced here by its index.
        """

        def row(cells: Iterable[str | int | float]) -> int:
            return self(tuple(self(isolated(cell_text(cell))) for cell in cells))

        numeric = tuple(numeric_columns(table))
        title = self(_safe_text(table.title))
        return [title, row(table.columns), self(numeric), [row(cells) for cells in table.rows]]


def player(derivation: Derivation, rtl: bool = False, step: int = 0) -> str:
    """Return the HTML of a player that steps through the derivation, starting at `step`.

    The closing step, if there is one, is step `len(derivation) + 1`. At each step, the player sends
    a "step" event whose `detail` is the step's number.

    It is one element that contains its style, data and script, so a page can have several players.
    """
    h, pool = history(derivation, rtl), Pool()
    kinds, edges = kinds_in_use(derivation.system), h.diagram.edges
    steps = _steps(derivation, kinds, pool)
    for each, toggled, new in zip(steps, h.toggled, h.new):
        each.update(toggle=sorted(toggled), new=sorted(new))
    marked = {m: [k for k, e in enumerate(edges) if m in e.marks] for m in h.diagram.legend}
    marked["new"] = list(range(len(edges)))
    data = {
        "words": word_names(derivation.sentence),
        "kinds": [shown(kind) for kind in kinds],
        "marked": list(marked.values()),
        "described": [
            [edge.arc.dependent, text]
            for edge, text in zip(edges, arc_descriptions(h.diagram, edges))
        ],
        "steps": [{key: value for key, value in each.items() if value != []} for each in steps],
        "pool": list(pool.numbers),
    }
    who = mover(derivation)
    about = [derivation.system.name, f"{len(derivation)} moves" + (f" by {who}" if who else "")]
    return Template(asset("player.html")).substitute(
        no_maths=NO_MATHS,
        style=asset("arcs.css") + asset("player.css"),
        direction="rtl" if rtl else "ltr",
        sentence=escape(shown(str(derivation.sentence))),
        about=escape(shown(" · ".join(about))),
        tree=_tree(h),
        legend="".join(map(_legend_entry, marked)),
        moves=escape(_safe_text(" ".join(map(str, derivation.moves)))),
        step=step,
        last=derivation.last_step,
        data=escape(json.dumps(data, ensure_ascii=False, separators=(",", ":")), quote=False),
        script=asset("player.js"),
    )


def _tree(h: History) -> str:
    """Return an SVG with the arcs of all steps. Until the script runs, it shows the last step."""
    scene, last = arcs_scene(h.diagram, place_all_steps(h.diagram)), set(h.shown())
    scene.links = [
        link if k in last else link._replace(role="arc later") for k, link in enumerate(scene.links)
    ]
    scene.description = description(at_step(h))
    return svg_element(scene.facing(h.diagram.rtl))


def _legend_entry(mark: str) -> str:
    return svg_element(replace(legend([mark], (), 0), title=f"Legend: {MARKS[mark]}"))


def _safe_text(text: str) -> str:
    return isolated(shown(text))


def _steps(derivation: Derivation, kinds: list[str], pool: Pool) -> list[dict[str, Any]]:
    """Return the data that the HTML player needs for each step of the derivation.

    Each dict has the stack and buffer, the arcs just built, and the next move with its reasons.
    The dict of the closing step has the key "closing", with the reason for each change.
    """
    system, sentence, guide = derivation.system, derivation.sentence, derivation.guide
    errors, evidence = mistakes(derivation), guide and Evidence(guide, sentence)
    in_order = tuple(range(len(sentence) + 1))

    def record(c: Config) -> dict[str, Any]:
        objections = (system.objection(c, kind) or "" for kind in kinds)
        return {
            **{place: _runs(nodes, in_order) for place, nodes in structures(c).items()},
            "illegal": pool(tuple(pool(_safe_text(text)) for text in objections)),
        }

    records = [record(system.initial(sentence))]
    for k, step in enumerate(derivation):
        records.append(
            record(step.after) | {"arcs": [a[:2] for a in added(step.before, step.after)]}
        )
        records[k].update(move=shown(str(step.move)), kind=kinds.index(step.move.kind))
        reason = step.move.reason(sentence)
        records[k]["why"] = _safe_text(f"because {reason}" if reason else "")
        if evidence and reason != USER_MOVE:
            decision = evidence.decision(step, k)
            if decision.runner_up:
                records[k]["why"] = _safe_text(f"rather than {decision.runner_up}")
            if decision.comparisons:
                features = feature_table(evidence.guide.features, step.before, "Features")
                records[k]["tables"] = [
                    pool.table(table) for table in (features, *_evidence_tables(decision))
                ]
            if decision.neighbourhood:
                records[k]["near"] = pool.table(decision.neighbourhood.table(MOST_ROWS))
    if changes := derivation.closing:
        records[-1].update(move=CLOSING, why="to turn these arcs into the output")
        arcs, reasons = [c.after[:2] for c in changes], [_safe_text(c.reason) for c in changes]
        records.append(record(derivation.last_config) | {"arcs": arcs, "closing": reasons})
    for k, message in errors.items():
        records[k]["error"] = _safe_text(message)
    return records


def _evidence_tables(decision: Decision) -> Iterator[Table]:
    """Yield the tables that explain why the parser chose a move.

    A statement that has no numbers to show becomes a table with only a title.
    """
    if decision.blocked:
        yield Table(f"Illegal: {decision.blocked}", (), ())
    for comparison in decision.comparisons:
        title = f"{comparison.caption.title()}: {comparison.claim}".removeprefix(": ")
        yield (
            comparison.table(MOST_ROWS)._replace(title=title)
            if comparison.terms
            else Table(title, (), ())
        )


def _runs(nodes: tuple[int, ...], in_order: tuple[int, ...] = ()) -> list[list[int]]:
    """Compress a list of nodes into a [first, last] pair for each run of consecutive numbers.

    Covington's stack, for example, is one long run. `in_order` may be all the nodes of the sentence
    in order. It does not change the result, but makes a single run faster to detect.

    >>> _runs((0, 1, 2, 5, 4))
    [[0, 2], [5, 5], [4, 4]]
    """
    if nodes and nodes == in_order[nodes[0] : nodes[-1] + 1]:  # one run, as is usual for a buffer
        return [[nodes[0], nodes[-1]]]
    runs: list[list[int]] = []
    for node in nodes:
        if runs and runs[-1][1] == node - 1:
            runs[-1][1] = node
        else:
            runs.append([node, node])
    return runs

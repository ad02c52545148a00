"""Draws the lattice of all derivations of a gold tree, as a graph for Graphviz."""

from collections.abc import Hashable, Iterator
from itertools import islice

from malt_ref.derivation import Derivation
from malt_ref.parser import Step
from malt_ref.reach import Reach
from malt_ref.reach.continuations import key
from malt_ref.reach.lattice import Lattice, lattice
from malt_ref.render.content.configuration import word_names
from malt_ref.render.content.history import mover
from malt_ref.render.layouts.scene import INKS
from malt_ref.render.output.dot import FLUSH_LEFT, Attributes, Dot
from malt_ref.render.output.dot_top_down import BOX, FONT, config_label
from malt_ref.render.text import shown, wrapped
from malt_ref.support.direction import isolated, isolated_sentence
from malt_ref.support.errors import MaltError, counted

ROOM = 24  # the most characters shown of a stack or a buffer
ORACLE, FOLLOWED, LEFT = INKS["blue"], "#e07400", INKS["red"]

EdgeKey = tuple[Hashable, str]  # an edge: the configuration that it leaves, and the kind of move


def lattice_graph(derivation: Derivation, rtl: bool = False) -> Dot:
    """Return the graph of all derivations of the gold tree, with two paths highlighted.

    The oracle's path is blue, and the path of `derivation` is orange. If a move of `derivation`
    makes the gold tree impossible, that move is dashed red.
    """
    system, gold = derivation.system, derivation.gold
    if gold is None:
        cause = "cannot draw a lattice, because the sentence has no gold tree"
        raise MaltError(f"{cause}; choose a sentence that has one")
    whole, names = lattice(system, gold), word_names(gold)
    ids = {k: f"c{number}" for number, k in enumerate(whole.configs)}
    oracle = set(_oracle_edges(whole, Reach(system, gold)))
    who, steps = mover(derivation), derivation.steps
    inside = next((k for k, step in enumerate(steps) if key(step.after) not in ids), len(steps))
    followed = {_edge_key(step): step.move for step in islice(steps, inside)}
    if who == "the oracle" and followed.keys() == oracle:
        followed = {}

    dot = Dot(
        "lattice", {}, FONT | BOX, FONT | {"fontsize": 11, "arrowsize": 0.7, "color": INKS["faint"]}
    )
    for k, c in whole.configs.items():
        end: Attributes = {} if whole.steps[k] else {"peripheries": 2}
        dot.add(ids[k], label=config_label(c, names, ROOM), **end)
    for k in whole.configs:
        for step in whole.steps[k]:
            label, made = str(step.move), followed.get(_edge_key(step))
            if made and made.label not in (None, step.move.label):
                label = f"{made} ≠ {step.move.label}"
            paths = {"oracle": ORACLE} if _edge_key(step) in oracle else {}
            paths |= {"followed": FOLLOWED} if made else {}
            marks: Attributes = {
                "color": ":".join(paths.values()),
                "penwidth": 2.4,
                "weight": 4,
                "class": " ".join(paths),
            }
            dot.add(ids[k], ids[key(step.after)], label=_text(label), **(marks if paths else {}))

    count = whole.paths()
    many = "endlessly many derivations" if count is None else counted(count, "derivation")
    lines = [isolated_sentence(line, rtl) for line in wrapped(shown(str(gold)).split(" "), 60)]
    lines += [f"{many} in {shown(system.name)}", "blue: the static oracle's path"]
    if followed:
        lines.append(f"orange: the path of {who or 'the given moves'}")
    if inside < len(steps):
        before, move, after = steps[inside]
        wrong: Attributes = {"color": LEFT, "fontcolor": LEFT, "style": "dashed", "class": "left"}
        dot.add("left", label=config_label(after, names, ROOM), **wrong)
        dot.add(ids[key(before)], "left", label=_text(f"× {move}"), penwidth=2.4, **wrong)
        lines.append(f"dashed red: move {inside + 1} puts the gold tree out of reach")
    caption = "".join(line + FLUSH_LEFT for line in lines)
    dot.graph = FONT | {
        "label": caption,
        "labelloc": "t",
        "labeljust": "l",
        "fontsize": 12,
        "ranksep": 0.2,
    }
    return dot


def _edge_key(step: Step) -> EdgeKey:
    return key(step.before), step.move.kind


def _text(text: str) -> str:
    return isolated(f" {shown(text)}")


def _oracle_edges(whole: Lattice, reach: Reach) -> Iterator[EdgeKey]:
    """Yield the lattice's edges (moves) that the oracle follows, from the initial configuration.

    Stop early if the oracle makes a move that is not in the lattice, as a user's oracle may.
    """
    k = next(iter(whole.configs))
    for _ in whole.configs:
        hint = reach.hint(whole.configs[k])
        step = next((s for s in whole.steps[k] if hint and s.move.kind == hint.kind), None)
        if step is None:
            return
        yield _edge_key(step)
        k = key(step.after)

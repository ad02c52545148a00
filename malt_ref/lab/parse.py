"""The lab's Parse tab: shows the moves that a model or an oracle makes for a sentence."""

import warnings
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from malt_ref import formats
from malt_ref.derivation import Derivation, derive
from malt_ref.formats import by_hand
from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.lab import Answer, links
from malt_ref.loading import load
from malt_ref.model import Model
from malt_ref.pseudo_projective import projectivize
from malt_ref.render.content.mistakes import deciding_step
from malt_ref.render.pages.player import player
from malt_ref.support.direction import is_right_to_left
from malt_ref.support.errors import MaltError, MaltNote, Underivable
from malt_ref.systems import SYSTEMS, Move, TransitionSystem, get_system

loaded = cache(load)


class Shown(NamedTuple):
    """What the lab's Parse tab shows: a derivation, its current step, a tree and a description."""

    derivation: Derivation
    step: int
    tree: Sentence  # the model's parse, or the tree that the oracle builds
    description: str


def view(model: str, link: links.Link) -> Answer:
    """Return what the Parse tab shows for a URL: the step-by-step player, moves and description."""
    derivation, step, _, description = _shown(loaded(model), link)
    rtl = is_right_to_left(word.form for word in derivation.sentence)
    return {
        "player": player(derivation, rtl, step),
        "system": derivation.system.name,
        "root": derivation.system.root,
        "moves": [links.to_field([move]) for move in derivation.moves],
        "said": description,
    }


def comparison(model: str, link: links.Link) -> Answer:
    """Return, for each transition system, the oracle's moves for the tree in the Parse tab."""
    tree = _shown(loaded(model), link).tree

    def rows() -> Iterator[tuple[str, int | str, str]]:
        for name in SYSTEMS:
            try:
                kinds = [move.kind for move in derive(tree, name).moves]
                yield name, len(kinds), " ".join(kinds)
            except Underivable as error:
                yield name, "–", error.cause.partition(";")[0]

    return {"rows": list(rows())}


def download(model: str, link: links.Link, to: str) -> Answer:
    """Return a file to download: the tree as CoNLL-U, or a picture of the current step."""
    from malt_ref.render.drawing import draw

    derivation, step, tree, _ = _shown(loaded(model), link)
    if to == "conllu":
        return {"text": formats.to_text([tree], to)}
    if step < len(derivation):
        return {"text": draw(derivation, step=step).source(to)}
    return {"text": draw(tree, gold=links.tree(link) if "heads" in link else None).source(to)}


def _shown(model: Model, link: links.Link) -> Shown:
    """Return the derivation and the step that a URL of the Parse tab asks for.

    If the URL names the model's own transition system, or none, the model makes the moves. If it
    names another system, that system's oracle makes them. The oracle builds the gold tree in the
    URL, or the model's parse if the URL has no tree.
    """
    sentence = (
        links.tree(link) if "heads" in link else _typed_sentence(model, link.get("sentence", ""))
    )
    own = model.parser.system if isinstance(model.parser, Guide) else None
    if own and link.get("system", own.name) == own.name and link.get("root", own.root) == own.root:
        derivation, tree = model.derive(sentence), model.parse(sentence)
        description = f"The model makes these moves, in its own system, {own.name}."
    else:
        tree = sentence if "heads" in link else model.parse(sentence)
        derivation = _by_oracle(tree, get_system(link.get("system", "arc-eager"), link.get("root")))
        whose = "the gold tree" if "heads" in link else "the model's tree"
        description = f"The oracle of {derivation.system.name} builds {whose}."
    if "moves" not in link:
        word = next((k for k in range(len(tree) + 1) if str(k) == link.get("word")), 0)
        return Shown(derivation, deciding_step(derivation, word), tree, description)
    made = links.moves(link)
    moves = [*made, *links.moves(link, "then")]
    if len(moves) > len(derivation) or not all(map(_same, moves, derivation.moves)):
        derivation = _replayed(derivation, model, moves)
        tree = derivation.tree
        description = f"Up to step {len(moves)}, the moves come from the link."
    return Shown(derivation, len(made), tree, description)


def _typed_sentence(model: Model, text: str) -> Sentence:
    """Return the first sentence of the text that the user typed, split into words."""
    found = by_hand.sentences(text, model.preprocessor.tokeniser, "the sentence")
    if (first := next(found, None)) is None:
        raise MaltError('type some words, such as "The dog barked."')
    if next(found, None):
        warnings.warn("the text has several sentences, so only the first is shown", MaltNote, 2)
    return links.require_short(first)


def _by_oracle(tree: Sentence, system: TransitionSystem) -> Derivation:
    """Return the oracle's derivation of the tree, lifting arcs that the system cannot build."""
    try:
        return derive(tree, system)
    except Underivable:
        note = f"{system.name} cannot build this tree's crossing arcs, so they are lifted"
        warnings.warn(note, MaltNote, 2)
        return derive(projectivize(tree, "head"), system)


def _same(given: Move, made: Move) -> bool:
    """Return whether two moves match. A `given` move with no label matches any label."""
    return given.kind == made.kind and given.label in (None, made.label)


def _replayed(derivation: Derivation, model: Model, moves: list[Move]) -> Derivation:
    """Return a derivation that starts with `moves`, and is finished by the model or the oracle.

    `moves` come from a URL, which may have been made with a different model. Replaying them makes
    the page open at the same configuration as it did then.
    """
    from malt_ref.teaching.debugger.stepper import Stepper

    if derivation.guide:
        stepper = Stepper(derivation.sentence, model=model)
    else:
        stepper = Stepper(derivation.sentence, derivation.system)
    for move in moves:
        stepper.move(move)
    return stepper.run().derivation

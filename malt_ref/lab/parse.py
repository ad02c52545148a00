"""The tab Parse: a model's derivation of a sentence, or the oracle's in another system."""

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
from malt_ref.render.content.mistakes import settling
from malt_ref.render.pages.player import player
from malt_ref.support.direction import runs_leftwards
from malt_ref.support.errors import MaltError, MaltNote, Underivable
from malt_ref.systems import SYSTEMS, Move, TransitionSystem, get_system

loaded = cache(load)


class Shown(NamedTuple):
    derivation: Derivation
    step: int
    tree: Sentence  # the model's parse, or the tree that the oracle builds
    said: str


def view(model: str, link: links.Link) -> Answer:
    derivation, step, _, said = _shown(loaded(model), link)
    rtl = runs_leftwards(word.form for word in derivation.sentence)
    return {
        "player": player(derivation, rtl, step),
        "system": derivation.system.name,
        "root": derivation.system.root,
        "moves": [links.spelt([move]) for move in derivation.moves],
        "said": said,
    }


def comparison(model: str, link: links.Link) -> Answer:
    """The oracle's moves for one tree, in every system."""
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
    """A picture is of the step in view."""
    from malt_ref.render.drawing import draw

    derivation, step, tree, _ = _shown(loaded(model), link)
    if to == "conllu":
        return {"text": formats.to_text([tree], to)}
    if step < len(derivation):
        return {"text": draw(derivation, step=step).source(to)}
    return {"text": draw(tree, gold=links.tree(link) if "heads" in link else None).source(to)}


def _shown(model: Model, link: links.Link) -> Shown:
    """As on the command line, a system that is not the model's derives the model's parse."""
    sentence = links.tree(link) if "heads" in link else _typed(model, link.get("sentence", ""))
    own = model.parser.system if isinstance(model.parser, Guide) else None
    if own and link.get("system", own.name) == own.name and link.get("root", own.root) == own.root:
        derivation, tree = model.derive(sentence), model.parse(sentence)
        said = f"The model makes these moves, in its own system, {own.name}."
    else:
        tree = sentence if "heads" in link else model.parse(sentence)
        derivation = _by_oracle(tree, get_system(link.get("system", "arc-eager"), link.get("root")))
        whose = "the gold tree" if "heads" in link else "the model's tree"
        said = f"The oracle of {derivation.system.name} builds {whose}."
    if "moves" not in link:
        word = next((k for k in range(len(tree) + 1) if str(k) == link.get("word")), 0)
        return Shown(derivation, settling(derivation, word), tree, said)
    made = links.moves(link)
    moves = [*made, *links.moves(link, "then")]
    if len(moves) > len(derivation) or not all(map(_same, moves, derivation.moves)):
        derivation = _steered(derivation, model, moves)
        tree, said = derivation.tree, f"Up to step {len(moves)}, the moves are those of the link."
    return Shown(derivation, len(made), tree, said)


def _typed(model: Model, text: str) -> Sentence:
    found = by_hand.sentences(text, model.preprocessor.tokeniser, "the sentence")
    if (first := next(found, None)) is None:
        raise MaltError('type some words, such as "The dog barked."')
    if next(found, None):
        warnings.warn("the text has several sentences, and this is the first", MaltNote, 2)
    return links.short(first)


def _by_oracle(tree: Sentence, system: TransitionSystem) -> Derivation:
    try:
        return derive(tree, system)
    except Underivable:
        warnings.warn(f"{system.name} cannot cross these arcs, so they are lifted", MaltNote, 2)
        return derive(projectivize(tree, "head"), system)


def _same(given: Move, made: Move) -> bool:
    return given.kind == made.kind and given.label in (None, made.label)


def _steered(derivation: Derivation, model: Model, moves: list[Move]) -> Derivation:
    """A link may come from a page with another model. It still leads to the same step."""
    from malt_ref.teaching.debugger.stepper import Stepper

    if derivation.guide:
        stepper = Stepper(derivation.sentence, model=model)
    else:
        stepper = Stepper(derivation.sentence, derivation.system)
    for move in moves:
        stepper.move(move)
    return stepper.run().derivation

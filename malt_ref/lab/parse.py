"""The lab's Parse tab: shows the moves that a model or an oracle makes for a sentence."""

import re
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
from malt_ref.model.own_parts import NeedsOwnParts
from malt_ref.render.content.diagram import diagram
from malt_ref.render.content.mistakes import deciding_step
from malt_ref.render.layouts.arcs import tree_scene
from malt_ref.render.output.svg import svg_element
from malt_ref.render.pages.player import player
from malt_ref.support.direction import is_right_to_left
from malt_ref.support.errors import MaltError, MaltNote, Underivable
from malt_ref.systems import SYSTEMS, Move, TransitionSystem, get_system

LIFT = "head"  # how arcs are lifted for a system that cannot build crossing arcs
HIDDEN = "This is an exercise of the Play tab, so the page shows the model's tree but no moves."


class Shown(NamedTuple):
    """What the Parse tab shows. `derivation` is None if the moves must stay hidden."""

    derivation: Derivation | None
    step: int
    tree: Sentence  # the tree that the derivation ends on
    description: str


def view(model: str, link: links.Link, exercises: list[str] | None = None) -> Answer:
    """Return what the Parse tab shows for a URL: the step-by-step player, moves and description.

    `exercises` has the sentences of the Play tab, if the page must not give away their moves. Then
    any gold tree in a URL is an exercise too, since a teacher may have sent it as a link to Play.
    """
    derivation, step, tree, description = _shown(model, link, exercises)
    if derivation is None:
        d = diagram(tree)
        picture = svg_element(tree_scene(d).facing(d.rtl))
        return {"player": f'<div class="wide" tabindex="0">{picture}</div>', "said": description}
    rtl = is_right_to_left(word.form for word in derivation.sentence)
    return {
        "player": player(derivation, rtl, step),
        "step": step,
        "words": len(tree),
        "system": derivation.system.name,
        "root": derivation.system.root,
        "moves": [links.to_field([move]) for move in derivation.moves],
        "said": description,
        "compared": exercises is None or "heads" not in link,
    }


def comparison(model: str, link: links.Link, exercises: list[str] | None = None) -> Answer:
    """Return, for each transition system, the oracle's moves for the tree in the Parse tab."""
    derivation, _, tree, _ = _shown(model, link, exercises)

    def rows() -> Iterator[tuple[str, int | str, str]]:
        for name in SYSTEMS:
            try:
                kinds = [move.kind for move in derive(tree, name).moves]
                yield name, len(kinds), " ".join(kinds)
            except Underivable as error:
                yield name, "–", error.cause.partition(";")[0]

    return {"rows": [] if derivation is None else list(rows())}


@cache
def loaded(file: str) -> Model:
    """Return the model in a file. Each file is read only once."""
    try:
        return load(file)
    except NeedsOwnParts as error:
        cause = f"the lab cannot run the code of your own that this model needs: {error.parts}"
        raise MaltError(f"{cause}; explore it with `malt-ref debug` instead", error.place) from None


def download(model: str, link: links.Link, to: str, exercises: list[str] | None = None) -> Answer:
    """Return the name and the text of a file: the tree as CoNLL-U, or a picture of the step."""
    from malt_ref.render.drawing import draw

    derivation, step, tree, _ = _shown(model, link, exercises)
    name = "-".join(re.findall(r"\w+", str(tree).lower())[:5])[:50] or "tree"
    if to == "conllu":
        text = formats.to_text([tree], to)
    elif derivation is None:
        text = draw(tree).source(to)
    elif step < derivation.last_step:
        name += f"-{derivation.system.name}-step-{step}"
        text = draw(derivation, step=step).source(to)
    else:
        text = draw(tree, gold=links.tree(link) if "heads" in link else None).source(to)
    return {"name": f"{name}.{to}", "text": text}


def _shown(file: str, link: links.Link, exercises: list[str] | None) -> Shown:
    """Return the derivation and the step that a URL of the Parse tab asks for.

    If the URL names the model's own transition system, or none, the model makes the moves. If it
    names another system, that system's oracle makes them. The oracle builds the gold tree in the
    URL, or the model's parse if the URL has no tree.
    """
    model, has_gold = loaded(file), "heads" in link
    sentence = links.tree(link) if has_gold else _typed_sentence(model, link.get("sentence", ""))
    by_model = _asks_for_own_system(model, link)
    if exercises is not None:
        error_of_a_run = by_model and file.startswith("run-")  # opened from the Train tab
        in_play = _letters(str(sentence)) in map(_letters, exercises)
        if in_play or (has_gold and not error_of_a_run):
            return Shown(None, 0, model.parse(sentence), HIDDEN)
    if by_model:
        tree, derivation = sentence, model.derive(sentence)
        description = f"The model makes these moves, in its own system, {derivation.system.name}."
    else:
        tree = sentence if has_gold else model.parse(sentence)
        derivation = _by_oracle(tree, get_system(link.get("system", "arc-eager"), link.get("root")))
        whose = "the gold tree" if has_gold else "the model's tree"
        description = f"The oracle of {derivation.system.name} builds {whose}."
    if "moves" not in link:
        word = next((k for k in range(len(tree) + 1) if str(k) == link.get("word")), 0)
        return Shown(derivation, deciding_step(derivation, word), derivation.output, description)
    made = links.moves(link)
    moves = [*made, *links.moves(link, "then")]
    if len(moves) > len(derivation) or not all(map(_same, moves, derivation.moves)):
        derivation = _replayed(derivation, tree, model, moves)
        description = f"Up to step {len(moves)}, the moves come from the link."
    closed = "closing" in link and len(made) == len(derivation) and bool(derivation.closing)
    return Shown(derivation, len(made) + closed, derivation.output, description)


def _asks_for_own_system(model: Model, link: links.Link) -> bool:
    """Return whether the model parses forwards with a system, and the URL names no other."""
    if not isinstance(model.parser, Guide) or model.backwards:
        return False
    own = model.parser.system
    return link.get("system", own.name) == own.name and link.get("root", own.root) == own.root


def _letters(text: str) -> str:
    """Return the text without case, spaces and punctuation, to recognise a retyped sentence."""
    return re.sub(r"\W", "", text.casefold())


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
        return derive(tree, system, lift=LIFT)


def _same(given: Move, made: Move) -> bool:
    """Return whether two moves match. A `given` move with no label matches any label."""
    return given.kind == made.kind and given.label in (None, made.label)


def _replayed(
    derivation: Derivation, tree: Sentence, model: Model, moves: list[Move]
) -> Derivation:
    """Return a derivation that starts with `moves`, and is finished by the model or the oracle.

    `moves` come from a URL, which may have been made with a different model. Replaying them makes
    the page open at the same configuration as it did then.
    """
    from malt_ref.teaching.debugger.stepper import Stepper

    if derivation.guide:
        stepper = Stepper(tree, model=model)
    else:
        stepper = Stepper(tree, derivation.system, lift=LIFT if derivation.closer.lifter else None)
    for move in moves:
        stepper.move(move)
    return stepper.run().derivation

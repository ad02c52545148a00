"""Calibrates a model, so that it can give the probability that each of its arcs is right.

This module chooses gold trees that the model was not trained on, and parses their sentences.
`confidence.calibration` then learns the probabilities from the mistakes in those parses.
"""

import warnings
from collections.abc import Sequence
from dataclasses import replace

from malt_ref.confidence.calibration import Calibration, fit
from malt_ref.graph import BLANK, Sentence
from malt_ref.model.assessing import assessments
from malt_ref.model.columns import unannotated
from malt_ref.model.pipeline import Model
from malt_ref.model.plans import Plan
from malt_ref.model.recipes import GraphRecipe
from malt_ref.support.errors import MaltError, MaltNote, Place, counted

SHARE = 0.2  # the share of the training sentences that is held out
ENOUGH = 10_000  # fewer sentences are held out if they would have more words than this
FEWEST = 100  # with fewer words than this, the probabilities would be little better than guesses
BLOCKS = 5  # the number of places in the treebank from which sentences are held out


def check(plans: Sequence[Plan]) -> None:
    """Raise an error, before any training, if these parsers cannot be calibrated."""
    if isinstance(recipe := plans[0].recipe, GraphRecipe):
        raise MaltError(
            f"{recipe.decoder} is graph-based, and confidence comes from the margins of moves; "
            "choose a transition system, or leave out --calibrate and --dev"
        )


def held_out(trees: Sequence[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
    """Divide the training trees into those to train on, and those to calibrate on.

    The second part is a few blocks of consecutive sentences, from all over the treebank.
    Neighbouring sentences are alike, so holding out scattered single sentences would make the
    parser look too good.
    """
    share = min(SHARE, ENOUGH / _words(trees))
    is_held = [(k * BLOCKS / len(trees)) % 1 >= 1 - share for k in range(len(trees))]
    rest = [tree for tree, held in zip(trees, is_held) if not held]
    found = _unseen([tree for tree, held in zip(trees, is_held) if held], rest)
    if _words(found) < FEWEST:
        raise MaltError(
            f"--calibrate holds out a fifth of the sentences, and needs {FEWEST} new words in "
            f"them, but they have {_words(found)}; train on at least {FEWEST / SHARE:.0f} words of "
            "different sentences, or give other trees with --dev"
        )
    return rest, found


def usable(dev: Sequence[Sentence], training: Sequence[Sentence]) -> list[Sentence]:
    """Return the dev trees to calibrate on: those whose sentences are not in the training data.

    Raise an error if they are too few, or if their labels are not those of the training data.
    """
    found, remedy = _unseen(dev, training), "give --dev another file, or use --calibrate instead"
    place = dev[0].place and Place(dev[0].place.file)
    overlap = (
        f"{len(dev) - len(found):,} of the {len(dev):,} dev sentences are in the training data"
    )
    if _words(found) < FEWEST:
        cause = f"calibration needs {FEWEST} words in new sentences, but there are {_words(found)}"
        cause += f" ({overlap})" if len(found) < len(dev) else ""
        raise MaltError(f"{cause}; {remedy}", place)
    known = {word.label for tree in training for word in tree}
    unknown = [word.label for tree in found for word in tree if word.label not in known]
    if 2 * len(unknown) > _words(found):
        cause = f"most dev labels are not in the training data, such as {unknown[0] or BLANK}"
        raise MaltError(f"{cause}, so the parser could never be right; {remedy}", place)
    if len(found) < len(dev):
        warnings.warn(f"{overlap}, so calibration does not use them", MaltNote, stacklevel=3)
    return found


def _unseen(trees: Sequence[Sentence], training: Sequence[Sentence]) -> list[Sentence]:
    """Return the trees whose sentences are not in `training`."""
    seen = set(map(str, training))
    return [tree for tree in trees if str(tree) not in seen]


def _words(trees: Sequence[Sentence]) -> int:
    return sum(map(len, trees))


def calibration(model: Model, golds: list[Sentence], jobs: int) -> tuple[Calibration, str]:
    """Parse the gold trees' sentences, and return a calibration and a line for the report.

    If the model has a tagger, they are parsed twice: with their own tags, and as bare words.
    """
    given = predicted = fit(list(assessments(model, golds, jobs=jobs)), golds)
    if model.columns.has_tagger:
        bare = list(map(unannotated, golds))
        # With no `leans_on`, the model does not warn about the columns that were just blanked.
        quiet = replace(model, columns=model.columns._replace(leans_on={}))
        predicted = fit(list(assessments(quiet, bare, jobs=jobs)), golds)
    size = f"{counted(len(golds), 'sentence')} ({counted(_words(golds), 'word')})"
    return Calibration(given, predicted), f"calibrated the confidence on {size}"

"""Calibrates a model: chooses sentences that it has not seen, parses them, and fits the weights."""

from collections.abc import Sequence
from dataclasses import replace

from malt_ref.confidence.calibration import Calibration, fit
from malt_ref.graph import Sentence, Word
from malt_ref.model.assessing import assessments
from malt_ref.model.pipeline import Model
from malt_ref.model.plans import Plan
from malt_ref.model.recipes import GraphRecipe
from malt_ref.support.errors import MaltError, counted

SHARE = 0.2  # of the training sentences are held out, unless they would have more than `ENOUGH`
ENOUGH = 10_000  # words
FEWEST = 100  # words; with fewer, the probabilities would be little better than guesses
BLOCKS = 5


def check(plans: Sequence[Plan]) -> None:
    """Raise an error, before any training, if these parsers cannot be calibrated."""
    if isinstance(recipe := plans[0].recipe, GraphRecipe):
        raise MaltError(
            f"{recipe.decoder} is graph-based, and confidence comes from the margins of moves; "
            "choose a transition system, or leave out --calibrate and --dev"
        )


def held_out(trees: Sequence[Sentence]) -> tuple[list[Sentence], list[Sentence]]:
    """Divide the training trees into those to train on, and those to calibrate on.

    The second part is a few blocks of consecutive sentences, from all over the treebank. Sentences
    from one text are alike, so single sentences would be easier to parse than new text is.
    """
    share = min(SHARE, ENOUGH / sum(map(len, trees)))
    is_held = [(k * BLOCKS / len(trees)) % 1 >= 1 - share for k in range(len(trees))]
    rest = [tree for tree, held in zip(trees, is_held) if not held]
    remedy = "train on more sentences, or give other trees with --dev"
    return rest, unseen([tree for tree, held in zip(trees, is_held) if held], rest, remedy)


def unseen(
    trees: Sequence[Sentence],
    training: Sequence[Sentence],
    remedy: str = "give --dev a file with more such sentences, or use --calibrate instead",
) -> list[Sentence]:
    """Return the trees whose sentences are not in `training`. Raise an error if too few are."""
    seen = set(map(str, training))
    found = [tree for tree in trees if str(tree) not in seen]
    if (words := sum(map(len, found))) < FEWEST:
        raise MaltError(
            f"calibration needs {FEWEST} words in sentences that the parser is not trained on, and "
            f"there are only {words}; {remedy}"
        )
    return found


def calibration(model: Model, golds: list[Sentence], jobs: int) -> tuple[Calibration, str]:
    """Parse the gold trees' sentences, and return a calibration and a line for the report.

    If the model has a tagger, they are parsed twice: with their own tags, and as bare words.
    """
    given = predicted = fit(list(assessments(model, golds, jobs=jobs)), golds)
    if model.columns.has_tagger:
        bare = [replace(s, words=tuple(Word(word.form) for word in s)) for s in golds]
        # With no `leans_on`, the model does not warn about the columns that were just blanked.
        quiet = replace(model, columns=model.columns._replace(leans_on={}))
        predicted = fit(list(assessments(quiet, bare, jobs=jobs)), golds)
    size = f"{counted(len(golds), 'sentence')} ({counted(sum(map(len, golds)), 'word')})"
    return Calibration(given, predicted), f"calibrated the confidence on {size}"

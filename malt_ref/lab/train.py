"""The lab's Train tab: trains a model on a treebank, and reports its scores and its errors."""

import time
from pathlib import Path

from malt_ref import formats
from malt_ref.evaluation import evaluate
from malt_ref.evaluation.verdicts import Conventions, judge
from malt_ref.experiments.folds import in_folds
from malt_ref.features import get_features, named_models
from malt_ref.graph import Sentence
from malt_ref.lab import Answer, links
from malt_ref.model import train
from malt_ref.support.errors import MaltError, Place, counted
from malt_ref.wellformed import require_tree

FOLDS = 10


def run(
    treebank: str, test: str, system: str, learner: str, options: str, features: str, file: str
) -> Answer:
    """Train a model, save it as `file`, and return its scores and errors on the treebank `test`.

    `features` is the text of a feature model. If `test` is empty, a tenth of `treebank` is kept out
    of training and used for testing.
    """
    started, chosen, trees = time.monotonic(), _feature_model_name(features), trees_of(treebank)
    count = len(get_features(chosen).features)
    if test:
        unseen = trees_of(test)
    elif len(trees) < FOLDS:
        cause = "there are too few sentences to keep a tenth for testing; choose a file to test on"
        raise MaltError(cause, Place(treebank))
    else:
        trees, unseen = in_folds(trees, FOLDS, range(1, FOLDS)), in_folds(trees, FOLDS, [0])
    model = train(trees, system=system, learner=learner, learner_options=options, features=chosen)
    parsed = model.parse(unseen)
    scores = evaluate(unseen, parsed)
    model.save(file)
    return {
        "file": file,
        "features": f"{chosen if chosen in named_models() else 'edited'} ({count})",
        "uas": f"{scores.uas:.2f}",
        "las": f"{scores.las:.2f}",
        "seconds": f"{time.monotonic() - started:.1f}",
        "report": model.report,
        "wrong": [found for pair in zip(unseen, parsed) if (found := _errors(*pair))],
    }


def size(treebank: str) -> Answer:
    return {"said": f"{treebank} has {counted(len(trees_of(treebank)), 'sentence')}"}


def trees_of(treebank: str) -> list[Sentence]:
    """Read a treebank. Raise an error if it is empty, or if a sentence is not a tree."""
    if not (trees := formats.read(treebank)):
        raise MaltError("this treebank has no sentences; choose another", Place(treebank))
    for tree in trees:
        require_tree(tree)
    return trees


def _feature_model_name(text: str) -> str:
    """Return a name by which the feature model written in `text` can be loaded.

    If a built-in feature model has exactly this text, return its name. Otherwise write the text to
    a file, and return the file's name.
    """
    for name, path in named_models().items():
        if path.read_text(encoding="utf-8") == text:
            return name
    Path("features").write_text(text, encoding="utf-8")
    return "features"


def _errors(gold: Sentence, parsed: Sentence) -> Answer | None:
    """Return the words that have a wrong head or label, and the URL fields of the gold tree.

    Return None if every word is right.
    """
    errors = [
        (
            v.node,
            gold.name(v.node),
            f"{v.label} of {gold.name(v.head)}",
            f"{v.gold_label} of {gold.name(v.gold_head)}",
        )
        for v in judge(gold, parsed, Conventions()).words
        if not v.both_right
    ]
    return {"link": links.fields(gold, whole=True), "errors": errors} if errors else None

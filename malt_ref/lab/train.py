"""The tab Train: one run, from a treebank to a model, its scores and its errors."""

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
    """`features` is the text of a feature model. With no `test`, a tenth is held out."""
    started, chosen, trees = time.monotonic(), _named(features), trees_of(treebank)
    count = len(get_features(chosen).features)
    if test:
        unseen = trees_of(test)
    elif len(trees) < FOLDS:
        cause = "there are too few sentences to hold out a tenth; choose a file to test on"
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
    if not (trees := formats.read(treebank)):
        raise MaltError("this treebank has no sentences; choose another", Place(treebank))
    for tree in trees:
        require_tree(tree)
    return trees


def _named(text: str) -> str:
    """The name of a model that is as it was shipped, or else of a file that holds the text."""
    for name, path in named_models().items():
        if path.read_text(encoding="utf-8") == text:
            return name
    Path("features").write_text(text, encoding="utf-8")
    return "features"


def _errors(gold: Sentence, parsed: Sentence) -> Answer | None:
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

"""The lab's Train tab: trains a model on a treebank, and reports its scores and its errors."""

import time
from pathlib import Path
from typing import Any

from malt_ref.evaluation import evaluate
from malt_ref.evaluation.verdicts import Conventions, judge
from malt_ref.experiments.folds import in_folds
from malt_ref.features import get_features, named_models
from malt_ref.graph import Sentence
from malt_ref.lab import Answer, links
from malt_ref.lab.treebanks import Treebank
from malt_ref.model import train
from malt_ref.support.errors import MaltError, Place

FOLDS = 10
MODEL = "run.malt"


def run(
    treebank: dict[str, Any],
    test: dict[str, Any] | None,
    system: str,
    learner: str,
    options: str,
    features: str,
) -> Answer:
    """Train a model and save it. Return its file's name, and its scores and errors on `test`.

    `treebank` and `test` have the fields of a `Treebank`. If `test` is None, some sentences of
    `treebank` are kept out of training and used for testing. `features` is a feature model's text.
    """
    started, trees = time.monotonic(), Treebank(**treebank).trees()
    trees, unseen = (trees, Treebank(**test).trees()) if test else _split(trees, treebank["name"])
    chosen = _feature_model_name(features)
    count = len(get_features(chosen).features)
    model = train(trees, system=system, learner=learner, learner_options=options, features=chosen)
    parsed = model.parse(unseen)
    scores = evaluate(unseen, parsed)
    model.save(MODEL)
    return {
        "file": MODEL,
        "sizes": {"features": count, "treebank": len(trees), "test": len(unseen)},
        "uas": f"{scores.uas:.2f}",
        "las": f"{scores.las:.2f}",
        "seconds": f"{time.monotonic() - started:.1f}",
        "report": model.report,
        "wrong": [found for pair in zip(unseen, parsed) if (found := _errors(*pair))],
    }


def size(treebank: dict[str, Any]) -> Answer:
    """Read a treebank, and return its number of sentences."""
    return {"sentences": len(Treebank(**treebank).trees())}


def _split(trees: list[Sentence], file: str) -> tuple[list[Sentence], list[Sentence]]:
    """Return the sentences to train on, and those to test on.

    Every tenth sentence is for testing. If there are fewer than ten, only the last one is.
    """
    if len(trees) == 1:
        cause = "there is only one sentence, so none can be kept for testing"
        raise MaltError(f"{cause}; choose a file under “Test on”", Place(file))
    folds = min(FOLDS, len(trees))
    return in_folds(trees, folds, range(1, folds)), in_folds(trees, folds, [0])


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

    Return None if every word is right. "opens" says whether the Parse tab can show the sentence.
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
    if not errors:
        return None
    link = links.fields(gold, whole=True)
    return {"link": link, "errors": errors, "opens": len(gold) <= links.MOST_WORDS}

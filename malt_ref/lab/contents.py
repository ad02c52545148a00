"""The data in a lab page: models, treebanks, menu choices, and the first view of each tab.

The first views are computed here, by the same functions that later run in the browser. So the page
shows real results even before Python has started in the browser.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from malt_ref import formats
from malt_ref.features import named_models
from malt_ref.graph import Sentence
from malt_ref.lab import assignments, links, parse, play
from malt_ref.lab.train import trees_of
from malt_ref.learners import NAMES as LEARNERS
from malt_ref.model import Model, defaults, train
from malt_ref.model.toy import TOY
from malt_ref.support import sources
from malt_ref.support.resources import sample
from malt_ref.systems import SYSTEMS
from malt_ref.teaching.checker.feedback import HINTS
from malt_ref.wellformed import nonprojective_arcs

SENTENCE = "The cat sat on the mat."
TRAIN, TEST = "sample:en-train.conllu", "sample:en-test.conllu"
KNN_SENTENCES = 1_000  # the k-NN model is trained on at most this many, so that it loads quickly
PLAYED, PLAYED_WORDS = 200, 25  # the most sentences in the Play tab, and the most words in each


class Contents(NamedTuple):
    """The content of a lab page: JSON data for its scripts, and files for its Python code."""

    data: dict[str, Any]
    files: dict[str, bytes]  # by name; in the browser, Python finds them in its current folder
    beside_package: dict[str, bytes]  # by path, from the folder that holds the package


def contents(
    model: str | None,
    treebank: str | None,
    text: str | None,
    hints: str | None,
    chosen: Sequence[str] = (),
) -> Contents:
    """Build the data and the files for the lab's web page.

    The arguments come from the command line of `malt-ref lab`: a model file, a treebank file, the
    first sentence to parse, and how much help the Play tab gives. Each may be None. `chosen` names
    the assignments to offer.
    """
    assignments_data, cases = assignments.contents(chosen)
    user_trees = trees_of(treebank) if treebank else []
    played = [tree for tree in user_trees if len(tree) <= PLAYED_WORDS][:PLAYED] or _samples()
    first = {"sentence": text or (str(played[0]) if model and user_trees else SENTENCE)}
    parse.loaded.cache_clear()  # the file may have changed since an earlier page was written
    parsed = parse.view(model or TOY, first) | parse.comparison(model or TOY, first)
    titles = {
        "toy.malt": "Perceptron (a toy, for English)",
        "knn.malt": "k-NN (shows its neighbours)",
    }
    files = {
        "toy.malt": _saved(parse.loaded(TOY)),
        "knn.malt": _saved(train(user_trees[:KNN_SENTENCES] or formats.read(TRAIN), learner="knn")),
    }
    if model and model != TOY:
        titles = {"own.malt": os.path.basename(model), **titles}
        files["own.malt"] = b"".join(sources.chunks(model))
    treebanks = [(TRAIN, TEST), (TEST, "")]
    if treebank:
        name = os.path.basename(treebank).removeprefix("sample:")
        files[name] = b"".join(sources.chunks(treebank))
        treebanks.insert(0, (name, ""))
    easy = min(played, key=lambda tree: bool(nonprojective_arcs(tree.graph)))
    game = links.fields(easy) | {"system": "arc-eager", "help": hints or "rule"}
    data = {
        "systems": list(SYSTEMS),
        "parse": {"models": titles, "link": first, "view": parsed},
        "play": {
            "trees": list(map(links.fields, played)),
            "hints": {hints: HINTS[hints]} if hints else HINTS,
            "link": game,
            "view": play.view(game),
        },
        "train": {
            "treebanks": treebanks,
            "learners": LEARNERS,
            "features": {name: path.read_text("utf-8") for name, path in named_models().items()},
            "suited": {s: {x: defaults.features_for(s, x) for x in LEARNERS} for s in SYSTEMS},
        },
        "assignments": assignments_data,
    }
    return Contents(data, files, cases)


def _saved(model: Model) -> bytes:
    """Return the bytes of the model's file."""
    with TemporaryDirectory() as scratch:
        model.save(path := Path(scratch, "model"))
        return path.read_bytes()


def _samples() -> list[Sentence]:
    """Return the default trees of the Play tab: eight short ones, and the textbook examples."""
    by_length = {len(tree): tree for tree in formats.read(TEST)[::-1]}
    others = (formats.read(sample(f"{name}.conllu")) for name in ("economic-news", "nonprojective"))
    return [*(by_length[n] for n in sorted(by_length)[:8]), *(t for trees in others for t in trees)]

"""The data in a lab page: models, treebanks, menu choices, and the first view of each tab.

The first views are computed here, by the same functions that later run in the browser. So the page
shows real results even before Python has started in the browser.
"""

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from malt_ref import formats
from malt_ref.features import named_models
from malt_ref.graph import Sentence
from malt_ref.lab import TABS, assignments, links, parse, play
from malt_ref.lab.train import FOLDS
from malt_ref.lab.treebanks import Treebank
from malt_ref.learners import NAMES as LEARNERS
from malt_ref.learners import get_learner
from malt_ref.model import Model, defaults, train
from malt_ref.model.toy import TOY
from malt_ref.support import sources
from malt_ref.support.errors import MaltError, MaltWarning, counted
from malt_ref.systems import SYSTEMS
from malt_ref.teaching.checker.feedback import HINTS
from malt_ref.wellformed import nonprojective_arcs

SENTENCE = "The cat sat on the mat."
TRAIN, TEST = Treebank("sample:en-train.conllu"), Treebank("sample:en-test.conllu")
KNN_SENTENCES = 1_000  # the k-NN model is trained on at most this many, so that it loads quickly
PLAYED, PLAYED_WORDS = 200, 25  # the most sentences in the Play tab, and the most words in each

Data = dict[str, Any]


class PageOptions(NamedTuple):
    """What the teacher chose with the flags of `malt-ref lab`."""

    model: str | None = None
    treebanks: Sequence[Treebank] = ()
    tests: Sequence[Treebank] = ()
    text: str | None = None
    system: str | None = None
    hints: str | None = None
    assignments: Sequence[str] = ()
    tabs: Sequence[str] = TABS


class Contents(NamedTuple):
    """The content of a lab page: JSON data for its scripts, and files for its Python code."""

    data: Data
    files: dict[str, bytes]  # by name; in the browser, Python finds them in its current folder
    beside_package: dict[str, bytes]  # by path, from the folder that holds the package


def contents(options: PageOptions) -> Contents:
    """Build the data and the files for the lab's web page. Only the chosen tabs get any."""
    made = Contents({"tabs": options.tabs, "systems": list(SYSTEMS)}, {}, {})
    data, system = made.data, options.system or "arc-eager"
    trees = {treebank: treebank.trees() for treebank in (*options.treebanks, *options.tests)}
    own_trees = [tree for treebank in options.treebanks for tree in trees[treebank]]
    played = [tree for tree in own_trees if len(tree) <= PLAYED_WORDS][:PLAYED] or _samples()
    if "assignments" in options.tabs:
        data["assignments"], cases = assignments.contents(options.assignments, system)
        made.beside_package.update(cases)
    if "play" in options.tabs:
        data["play"] = _play_tab(played, system, options.hints)
    if "parse" in options.tabs:
        secret = "play" in options.tabs and options.hints not in (None, "rule")
        exercises = [links.fields(tree)["sentence"] for tree in played] if secret else None
        data["parse"] = _parse_tab(options, own_trees, exercises, made.files)
    if "train" in options.tabs:
        data["train"] = _train_tab(options, trees, system, made.files)
    return made


def _parse_tab(
    options: PageOptions,
    own_trees: list[Sentence],
    exercises: list[str] | None,
    files: dict[str, bytes],
) -> Data:
    """Return the data of the Parse tab, and add its models to `files`.

    `exercises` are the sentences whose moves the tab must not show. See `parse.view`.
    """
    model = options.model or TOY
    parse.loaded.cache_clear()  # the file may have changed since an earlier page was written
    titles = {
        "toy.malt": "Perceptron (a toy, for English)",
        "knn.malt": "k-NN (shows its neighbours)",
    }
    files["toy.malt"] = _saved(parse.loaded(TOY))
    knn_trees = own_trees[:KNN_SENTENCES] or TRAIN.trees()
    files["knn.malt"] = _saved(train(knn_trees, system=options.system, learner="knn"))
    if model == TOY:
        sentence = SENTENCE
    else:
        titles = {"own.malt": os.path.basename(model), **titles}
        files["own.malt"] = b"".join(sources.chunks(model))
        # The model's language is unknown, so without a treebank there is no sentence to offer.
        short = [tree for tree in own_trees if len(tree) <= PLAYED_WORDS]
        unplayed = (t for t in short if links.fields(t)["sentence"] not in (exercises or ()))
        sentence = str(next(unplayed, short[0])) if short else ""
        parse.loaded(model)  # a bad file is an error now, even if there is no sentence to parse
    link = {"sentence": options.text or sentence}
    link |= {"system": options.system} if options.system else {}
    view = None
    if link["sentence"]:
        view = parse.view(model, link, exercises) | parse.comparison(model, link, exercises)
    return {"models": titles, "link": link, "view": view, "secret": exercises is not None}


def _play_tab(played: list[Sentence], system: str, hints: str | None) -> Data:
    """Return the data of the Play tab. Its first game is the first projective tree."""
    easy = min(played, key=lambda tree: bool(nonprojective_arcs(tree.graph)))
    game = links.fields(easy) | {"system": system, "help": hints or "rule"}
    return {
        "trees": list(map(links.fields, played)),
        "hints": {hints: HINTS[hints]} if hints else HINTS,
        "link": game,
        "view": play.view(game),
    }


def _train_tab(
    options: PageOptions,
    trees: dict[Treebank, list[Sentence]],
    system: str,
    files: dict[str, bytes],
) -> Data:
    """Return the data of the Train tab, and add the teacher's treebanks to `files`."""
    offered = {}
    for treebank in trees:
        name = os.path.basename(treebank.name).removeprefix("sample:")
        if name in files:
            raise MaltError(f"the page would have two files named {name}; rename {treebank.name}")
        files[name] = b"".join(sources.chunks(treebank.name))
        offered[treebank] = treebank._replace(name=name)
    test_for = {} if options.tests and not options.treebanks else {TRAIN.name: TEST.name}
    usual_test = offered[options.tests[0]].name if options.tests else ""
    for treebank in options.treebanks or [TRAIN]:
        test_for.setdefault(offered.get(treebank, treebank).name, usual_test)
        if not usual_test and treebank in trees and len(trees[treebank]) < FOLDS:
            size = counted(len(trees[treebank]), "sentence")
            warnings.warn(
                f"{treebank.name} has only {size}, so the Train tab can keep at most one for "
                "testing; give a file to test on with --test",
                MaltWarning,
                stacklevel=2,
            )
    wanted = {name: defaults.declared_by(get_learner(name))["features"] for name in LEARNERS}
    return {
        "treebanks": [each._asdict() for each in (*offered.values(), TRAIN, TEST)],
        "testFor": test_for,
        "link": {
            "treebank": (offered[options.treebanks[0]] if options.treebanks else TRAIN).name,
            "system": system,
            "learner": LEARNERS[0],
        },
        "formats": formats.READ,
        "learners": LEARNERS,
        "features": {name: path.read_text("utf-8") for name, path in named_models().items()},
        "suited": {s: {x: defaults.features_for(s, wanted[x]) for x in LEARNERS} for s in SYSTEMS},
    }


def _saved(model: Model) -> bytes:
    """Return the bytes of the model's file."""
    with TemporaryDirectory() as scratch:
        model.save(path := Path(scratch, "model"))
        return path.read_bytes()


def _samples() -> list[Sentence]:
    """Return the default trees of the Play tab: eight short ones, and the textbook examples."""
    by_length = {len(tree): tree for tree in TEST.trees()[::-1]}
    others = (formats.read(f"sample:{name}.conllu") for name in ("economic-news", "nonprojective"))
    return [*(by_length[n] for n in sorted(by_length)[:8]), *(t for trees in others for t in trees)]

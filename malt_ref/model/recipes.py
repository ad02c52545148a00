"""The training procedures ("recipes") for transition-based and graph-based parsers.

A recipe checks its settings when it is created, before any tree is read. Its `fit` method trains
the parser.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from malt_ref import search
from malt_ref.features import Features, get_features
from malt_ref.features.notation import read_feature
from malt_ref.graph import Sentence
from malt_ref.guide import Guide, instances
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.base import Instance, Learner, Value
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.learners.split import Split
from malt_ref.model import defaults, origins
from malt_ref.model.pipeline import Parser
from malt_ref.parser import oracle_steps
from malt_ref.search import stages
from malt_ref.support.dispatcher import fall_back, fast_or_plain
from malt_ref.support.errors import MaltError, Underivable, counted
from malt_ref.support.progress import track
from malt_ref.systems import TransitionSystem

T = TypeVar("T")


class GuideRecipe:
    """Trains a transition-based parser, given a system, a feature model and a learner.

    `options` are the learner's options, and `width` is the width of the beam.
    """

    def __init__(
        self,
        system: TransitionSystem,
        features: Features,
        learner: Learner | str,
        options: str,
        setting: Setting,
        width: int,
    ) -> None:
        if options and not isinstance(learner, str):
            raise MaltError(
                "learner options are only for the built-in learners; leave them out, and set the "
                "options on your own learner before you pass it"
            )
        self.system, self.features, self.setting = system, get_features(features), setting
        if isinstance(learner, str):
            self.learner = get_learner(learner, options, setting)
        else:
            self.learner = learner
            # If this is a subclass of a built-in learner, print a note that it will be slower.
            fast_or_plain(type(learner))
        self.width = width
        if width < 1:
            raise MaltError(f"a beam needs a width of at least 1, not {width}")
        self.projective = system.projective
        self.functions = {term.name for term in self.features.terms}
        named = isinstance(features, str | os.PathLike)
        self.settings: dict[str, Any] = {
            "system": system.name,
            "root": system.root,
            "features": os.path.basename(str(features)) if named else "own",
            "learner": learner if isinstance(learner, str) else type(learner).__name__,
            "learner_options": options,
            "beam": width,
        }
        if width > 1 and not isinstance(self.learner, Perceptron):
            raise MaltError(
                f"{self.settings['learner']} learns one decision at a time, and a beam is trained "
                "on whole derivations; use --learner perceptron, or leave out --beam"
            )

    def split_on(self, feature: str | None, threshold: int | None) -> None:
        """Set up training with one classifier for each value of a feature.

        The feature is added to the feature model if it is not there. Values with at most
        `threshold` instances share a classifier. None selects the default for either argument. If
        `feature` is "none", a single classifier is trained.
        """
        if feature is None and self.settings["learner"] == "svm":
            feature = defaults.SVM_SPLIT
        if feature in (None, "none"):
            if threshold is not None:
                raise MaltError("--split-threshold needs a feature to split on; add --split")
            return
        if self.width > 1:
            raise MaltError("a beam needs one set of weights for all moves; leave out --split")
        term = read_feature(feature)
        if term not in self.features:
            self.features = self.features.extended([term], self.features.nulls)
        threshold = defaults.SPLIT_THRESHOLD if threshold is None else threshold
        index = self.features.features.index(term)
        self.learner = Split(self.learner, index, threshold, self.setting.jobs)
        self.settings |= {"split": str(term), "split_threshold": threshold}

    def fit(self, trees: Sequence[Sentence], report: list[str]) -> Parser:
        """Train a parser on the trees and return it. Notes on the training go into `report`."""
        if isinstance(self.learner, Perceptron):
            return self.fit_online(self.learner, trees, report)
        known: dict[Value, Value] = {}  # so that equal values are stored once
        examples: list[Instance] = []
        classes: list[str] = []
        sizes: dict[int, int] = {}  # id(tree) → the number of instances from that tree
        for tree, pairs in derivable(trees, partial(instances, self.system, self.features), report):
            sizes[id(tree)] = len(pairs)
            examples += [tuple(map(known.setdefault, x, x)) for x, _ in pairs]
            classes += [move for _, move in pairs]
        report.append(f"{len(examples):,} instances of {len(set(classes)):,} classes")
        classifier = self.learner.fit(examples, classes)
        if not hasattr(classifier, "rank"):
            made = type(classifier).__name__
            raise MaltError(
                f"a learner's fit must return a classifier with a rank method, not {made}"
            )
        fast_or_plain(type(classifier))  # print the note if it is a subclass of a built-in one
        if self.settings["learner"] != "knn":
            return Guide(self.system, self.features, classifier)
        given = [sizes.get(id(tree), 0) for tree in trees]
        found = origins.record(self.learner, trees, given, examples, classes)
        return origins.GuideWithOrigins(self.system, self.features, classifier, found)

    def fit_online(
        self, learner: Perceptron, trees: Sequence[Sentence], report: list[str]
    ) -> Parser:
        """Train the perceptron parser, which learns while it parses and stores no instances."""
        system, features, train = self.system, self.features, search.train
        if features.has_functions:
            fall_back("a feature is a Python function")
        elif type(learner) is not Perceptron:  # a plain Perceptron keeps the plain training code
            train = fast_or_plain(train, features, learner)

        def names(tree: Sentence) -> Iterator[str]:
            return (str(step.move) for step in oracle_steps(system, tree))

        kept, moves = [], Counter[str]()
        for tree, made in derivable(trees, names, report):
            kept.append(tree)
            moves.update(made)
        report.append(f"{moves.total():,} moves of {len(moves):,} classes")
        plan = stages.plan(system, features, kept, moves)
        return train(
            system, features, plan, learner.suited_to(sum(map(len, kept))), self.width, kept
        )


class GraphRecipe:
    """Trains a graph-based parser with the named decoder. Its features and learner are fixed."""

    def __init__(self, decoder: str, options: str, seed: int) -> None:
        self.decoder, self.options, self.seed = decoder, options, seed
        self.projective = decoder == "eisner"
        self.functions = {"lemma", "feats"}
        self.settings: dict[str, Any] = {"system": decoder, "learner_options": options}

    def fit(self, trees: Sequence[Sentence], report: list[str]) -> Parser:
        from malt_ref import mst

        return mst.train(trees, self.decoder, self.options, self.seed)


def derivable(
    trees: Sequence[Sentence], follow: Callable[[Sentence], Iterable[T]], report: list[str]
) -> Iterator[tuple[Sentence, list[T]]]:
    """Yield (tree, list(follow(tree))) for each tree that the oracle can derive.

    `follow` runs the oracle. Trees for which it raises `Underivable` are skipped, and a note about
    them is appended to `report`. If every tree is skipped, the error is raised.
    """
    errors = []
    for tree in track(trees, "running the oracle"):
        try:
            yield tree, list(follow(tree))
        except Underivable as error:
            errors.append(error)
    if len(errors) == len(trees):
        raise Underivable(f"no training tree can be derived; {errors[0].cause}", errors[0].place)
    if errors:
        some = counted(len(errors), "sentence")
        report.append(f"left out {some} that cannot be derived, such as {errors[0]}")

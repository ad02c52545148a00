"""The training procedures ("recipes") for transition-based and graph-based parsers.

A recipe checks its settings when it is created, before any tree is read. Its `fit` method trains
the parser.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from malt_ref import search
from malt_ref.features import FeatureModel
from malt_ref.features.notation import read_feature
from malt_ref.graph import Sentence
from malt_ref.guide import instances
from malt_ref.learners import Setting, optional
from malt_ref.learners.base import Instance, Learner, Value
from malt_ref.learners.split import Split
from malt_ref.model import defaults, origins
from malt_ref.model.pipeline import Parser
from malt_ref.parser import oracle_steps
from malt_ref.search import stages
from malt_ref.search.guides import check_width, guide_for
from malt_ref.support.dispatcher import fast_or_plain, is_fast
from malt_ref.support.errors import MaltError, Underivable, counted
from malt_ref.support.progress import track
from malt_ref.systems import TransitionSystem

T = TypeVar("T")


class GuideRecipe:
    """Trains a transition-based parser, given a system, a feature model and a learner.

    `name` is what the learner is called in messages, and `width` is the width of the beam.
    """

    def __init__(
        self,
        system: TransitionSystem,
        features: FeatureModel,
        learner: Learner,
        name: str,
        setting: Setting,
        width: int,
    ) -> None:
        self.system, self.features, self.learner = system, features, learner
        self.setting, self.width = setting, width
        check_width(width)
        if width > 1 and not self.learns_online:
            raise MaltError(
                f"{name} learns one decision at a time, and a beam is trained on whole "
                "derivations; use --learner perceptron, or give --beam to `parse` instead"
            )
        self.projective = system.projective
        self.functions = {term.name for term in features.terms}
        self.settings: dict[str, Any] = {
            "system": system.name,
            "root": system.root,
            "features": features.title or "own",
            "learner": name,
            "beam": width,
        }

    @property
    def learns_online(self) -> bool:
        """Whether the learner is trained while it parses, and not on a fixed list of instances."""
        return hasattr(type(self.learner), "online_options")

    @property
    def description(self) -> str:
        """The system, the features and the learner, as text for the report on the training."""
        features = f"{self.settings['features']} ({counted(len(self.features), 'feature')})"
        return f"system {self.system.name}, features {features}, learner {self.settings['learner']}"

    def split_on(self, feature: str | None, threshold: int | None) -> None:
        """Set up training with one classifier for each value of a feature.

        The feature is added to the feature model if it is not there. Values with at most
        `threshold` instances share a classifier. None selects the default threshold. If `feature`
        is None or "none", a single classifier is trained.
        """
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
        if self.learns_online:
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
        classifier = optional.fit(self.learner, self.features.info, examples, classes)
        fast_or_plain(type(classifier))  # print the note if it is a subclass of a built-in one
        find = optional.method(self.learner, "first_occurrences")
        if not (stored := find and find(examples, classes)):
            return guide_for(self.system, self.features, classifier)
        found = origins.record(trees, [sizes.get(id(tree), 0) for tree in trees], stored)
        return origins.GuideWithOrigins(self.system, self.features, classifier, found)

    def fit_online(self, learner: Any, trees: Sequence[Sentence], report: list[str]) -> Parser:
        """Train a parser that learns while it parses, and so stores no instances."""
        system, features, train = self.system, self.features, search.train
        if is_fast(learner):  # a plain learner keeps the plain training code
            train = fast_or_plain(train, features)

        def names(tree: Sentence) -> Iterator[str]:
            return (str(step.move) for step in oracle_steps(system, tree))

        kept, moves = [], Counter[str]()
        for tree, made in derivable(trees, names, report):
            kept.append(tree)
            moves.update(made)
        report.append(f"{moves.total():,} moves of {len(moves):,} classes")
        plan = stages.plan(system, features, kept, moves)
        options = learner.online_options(sum(map(len, kept)))
        return train(system, features, plan, options, self.width, kept)


class GraphRecipe:
    """Trains a graph-based parser with the named decoder. Its features and learner are fixed."""

    def __init__(self, decoder: str, options: str, seed: int) -> None:
        self.decoder, self.options, self.seed = decoder, options, seed
        self.projective = decoder == "eisner"
        self.functions = {"lemma", "feats"}
        self.settings: dict[str, Any] = {"system": decoder}
        self.description = f"system {decoder}, with its own features and learner"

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

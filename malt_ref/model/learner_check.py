"""Tests a user's learner against the interfaces in `learners.base` and `learners.optional`."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from math import exp
from numbers import Real
from typing import Any

from malt_ref import formats
from malt_ref.features import get_features
from malt_ref.learners import optional, saving
from malt_ref.learners.base import Instance
from malt_ref.learners.optional import method
from malt_ref.model import defaults
from malt_ref.model.own_parts import own_learner
from malt_ref.model.preprocessor import TAGGERS
from malt_ref.model.storage import archive
from malt_ref.model.training import training_instances
from malt_ref.support import resources
from malt_ref.support.errors import MaltError
from malt_ref.systems import get_system

SENTENCES, QUERIES = 10, 40  # how many sentences are trained on, and how many instances are ranked
ROUNDING = 1e-4  # numbers that differ by less than this count as equal


def check_learner(learner: object) -> list[str]:
    """Train a learner on a few sample sentences, and test each method of it and of its classifier.

    `learner` is a class or an object. Return the names of the methods that it has, such as
    `["fit", "rank"]`. If one gives a wrong result, raise a `MaltError` that says what is wrong.
    """
    trial = _Trial(own_learner(learner))
    tests: list[tuple[object, str, Callable[[], None]]] = [
        (trial.classifier, "rank", trial.rank),
        (trial.classifier, "rank_batch", trial.rank_batch),
        (trial.classifier, "log_probabilities", trial.log_probabilities),
        (trial.classifier, "scores", trial.scores),
        (trial.classifier, "explain", trial.explain),
        (trial.classifier, "state", trial.state),
        (trial.untrained, "restore", trial.restore),
    ]
    passed = [name for name in ("defaults", "for_features") if getattr(trial.untrained, name, None)]
    passed.append("fit")
    for owner, name, test in tests:
        if method(owner, name):
            test()
            passed.append(name)
    return passed


class _Trial:
    """A learner with a classifier that it has trained. Each method tests the one of that name."""

    def __init__(self, learner: Any) -> None:
        self.untrained, declared = learner, defaults.declared_by(learner)
        if (tagger := declared.get("tagger", "none")) not in TAGGERS:
            raise _fault(
                "defaults", f"name one of the taggers {', '.join(TAGGERS)}, not {tagger!r}"
            )
        wanted = declared.get("features", "basic")
        system = get_system(defaults.system_for(wanted, declared))
        features = get_features(defaults.features_for(system.name, wanted))
        trees = formats.read(resources.sample("en-train.conllu"))

        def examples(start: int) -> list[tuple[Instance, str]]:
            some = trees[start : start + SENTENCES]
            return list(training_instances(some, [], system=system, features=features))

        instances, self.classes = map(list, zip(*examples(0)))
        self.features = features.info
        self.queries = [x for x, _ in examples(SENTENCES)[:QUERIES]]  # some values here are new
        self.classifier: Any = optional.fit(
            deepcopy(learner), self.features, instances, self.classes
        )

    def rank(self) -> None:
        self.rankings = [self._ranking(self.classifier.rank(x), "rank") for x in self.queries]
        if not any(self.rankings):
            raise _fault("rank", "return some classes, but it returned none for any instance")

    def rank_batch(self) -> None:
        rankings = optional.rank_batch(self.classifier, self.queries)
        # Only the first classes are compared, since rounding can reorder the very unlikely ones.
        firsts = [self._ranking(ranking, "rank_batch")[:2] for ranking in rankings]
        if firsts != [ranking[:2] for ranking in self.rankings]:
            raise _fault("rank_batch", "return the same rankings as rank, in the same order")

    def log_probabilities(self) -> None:
        for logs in self._numbers("log_probabilities"):
            if max(logs.values(), default=0) > ROUNDING:
                raise _fault("log_probabilities", "return logarithms, which are never above 0")
            if (total := sum(map(exp, logs.values()))) > 1 + ROUNDING * len(logs):
                cause = f"return probabilities whose sum is at most 1, but one sum is {total:.3g}"
                raise _fault("log_probabilities", cause)

    def scores(self) -> None:
        self._numbers("scores")

    def explain(self) -> None:
        tables = self.classifier.explain(self.queries[0], self.features.names)
        if not isinstance(tables, list) or not all(hasattr(table, "rows") for table in tables):
            raise _fault("explain", "return a list of Table objects")
        if any(len(row) != len(table.columns) for table in tables for row in table.rows):
            raise _fault("explain", "return tables whose rows have one cell for each column")

    def state(self) -> None:
        self.saved = archive.decode(*archive.encode(saving.state(self.classifier)))
        if saving.has_own(self.saved):
            optional.required(self.untrained, "restore")

    def restore(self) -> None:
        optional.required(self.classifier, "state")
        learner: Any = optional.for_features(deepcopy(self.untrained), self.features)
        state = self.saved["state"] if self.saved["kind"] == saving.OWN else self.saved
        restored = optional.checked_classifier(learner.restore(state), learner, "restore")
        if [list(restored.rank(x)) for x in self.queries] != self.rankings:
            raise _fault(
                "restore",
                "return a classifier that ranks like the one that was saved; note that saving "
                "turns tuples into lists, and the keys of a dictionary into strings",
            )

    def _ranking(self, result: object, name: str) -> list[str]:
        """Return a ranking, which came from the method `name`, as a list. Check its classes."""
        if isinstance(result, str) or not isinstance(result, Iterable):
            raise _fault(name, f"return a list of classes, best first, not {result!r}")
        ranking = list(result)
        if unknown := [each for each in ranking if each not in self.classes]:
            cause = f"return classes that fit was given, such as 'SH', not {unknown[0]!r}"
            raise _fault(name, cause)
        return ranking

    def _numbers(self, name: str) -> list[Any]:
        """Return the number that the named method gives to each class, for each query.

        Check that they are numbers, and that the class that `rank` puts first has the highest.
        """
        results = list(map(getattr(self.classifier, name), self.queries))
        for numbers, ranking in zip(results, self.rankings):
            if not isinstance(numbers, Mapping):
                raise _fault(name, "return a dictionary from each class to a number")
            self._ranking(numbers, name)
            if not all(isinstance(n, Real) and n == n for n in numbers.values()):
                raise _fault(name, "give each class a number, and never NaN")
            if numbers and ranking:
                first = numbers.get(ranking[0])
                if first is None or first < max(numbers.values()) - ROUNDING:
                    raise _fault(name, "give the highest number to the class that rank puts first")
        return results


def _fault(name: str, duty: str) -> MaltError:
    return MaltError(f"{name} must {duty}")

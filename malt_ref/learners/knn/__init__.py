"""Memory-based learning (k-NN), with the same options and the same decisions as TiMBL.

Start with `ib1`, the classifier. `memory` stores the training instances, and `metrics` and
`weights` define the distance between instances. `igtree` is a faster but less accurate classifier.

>>> instances = [("DET", "NOUN"), ("ADJ", "NOUN"), ("VERB", "NOUN"), ("VERB", "DET")]
>>> classifier = learner("-k 1", Setting()).fit(instances, ["LA", "LA", "RA", "SH"])
>>> classifier.rank(("NUM", "NOUN"))
['LA', 'RA']
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from malt_ref.learners.base import Instance
from malt_ref.learners.knn import storage
from malt_ref.learners.knn.explanation import ExplainedIB1
from malt_ref.learners.knn.ib1 import IB1
from malt_ref.learners.knn.igtree import IGTree
from malt_ref.learners.knn.memory import remember
from malt_ref.learners.knn.options import PAPERS, Options, read_options
from malt_ref.learners.options import Setting
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.stored import State


class MemoryBasedLearner(NamedTuple):
    """A learner that stores the training instances, and makes an IB1 or an IGTree from them."""

    options: Options
    classifier: type[IB1 | IGTree]

    @property
    def defaults(self) -> Mapping[str, str]:
        """The settings of the MaltParser papers, which need only a few simple features."""
        return {"system": "arc-eager", "features": "basic", "tagger": "hmm"}

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> IB1 | IGTree:
        return self.classifier(remember(instances, classes), self.options)

    @staticmethod
    def restore(state: State) -> IB1 | IGTree:
        memory, options = storage.read(state)
        return classifier_for(options)(memory, options)

    def first_occurrences(
        self, instances: Sequence[Instance], classes: Sequence[str]
    ) -> list[list[int]]:
        """Return, for each row that `fit` stores, the index of its first copy in `instances`.

        The result has a list for each classifier, so here it has one. `Split` has several.
        """
        first: dict[tuple[Instance, str], int] = {}
        for index, example in enumerate(zip(instances, classes)):
            first.setdefault(example, index)
        return [list(first.values())]


def learner(text: str, setting: Setting) -> MemoryBasedLearner:
    """Return the memory-based learner for a string of TiMBL options."""
    options = read_options(text, PAPERS if setting.parser else "")
    return MemoryBasedLearner(options, classifier_for(options))


def classifier_for(options: Options) -> type[IB1 | IGTree]:
    """Return the class that implements the chosen algorithm: IGTree or IB1."""
    return IGTree if options.algorithm == "IGTREE" else fast_or_plain(ExplainedIB1)

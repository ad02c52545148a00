"""Memory-based learning, with the options and the decisions of TiMBL.

Start with `ib1`, the classifier. It stores instances in `memory`, compares them by `metrics` and
`weights`, and decides by `voting`. `igtree` trades accuracy for speed.

>>> instances = [("DET", "NOUN"), ("ADJ", "NOUN"), ("VERB", "NOUN"), ("VERB", "DET")]
>>> classifier = learner("-k 1", Setting()).fit(instances, ["LA", "LA", "RA", "SH"])
>>> classifier.rank(("NUM", "NOUN"))
['LA', 'RA']
"""

from collections.abc import Sequence
from typing import NamedTuple

from malt_ref.learners.base import Instance
from malt_ref.learners.knn.explanation import ExplainedIB1
from malt_ref.learners.knn.ib1 import IB1
from malt_ref.learners.knn.igtree import IGTree
from malt_ref.learners.knn.memory import remember
from malt_ref.learners.knn.options import PAPERS, Options, read_options
from malt_ref.learners.options import Setting
from malt_ref.support.dispatcher import fast_or_plain


class MemoryBasedLearner(NamedTuple):
    options: Options
    classifier: type[IB1 | IGTree]

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> IB1 | IGTree:
        return self.classifier(remember(instances, classes), self.options)


def learner(text: str, setting: Setting) -> MemoryBasedLearner:
    options = read_options(text, PAPERS if setting.parser else "")
    return MemoryBasedLearner(options, classifier_for(options))


def classifier_for(options: Options) -> type[IB1 | IGTree]:
    return IGTree if options.algorithm == "IGTREE" else fast_or_plain(ExplainedIB1)

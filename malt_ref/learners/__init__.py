"""The learners. Each sees rows of symbols with their classes, and never a tree or a move.

`base` says what a learner is. The papers' two are `knn` and `svm`, and `linear` has three more.
"""

from contextlib import nullcontext

from malt_ref.learners.base import Learner
from malt_ref.learners.options import Setting
from malt_ref.support import dispatcher
from malt_ref.support.errors import unknown

__all__ = ["NAMES", "Setting", "get_learner"]

NAMES = ("knn", "svm", "perceptron", "maxent", "linear-svm")


def get_learner(
    name: str, options: str = "", setting: Setting | None = None, *, plain: bool = False
) -> Learner:
    """The learner of that name, with options spelt as in its original."""
    if name not in NAMES:
        raise unknown("learner", name, NAMES)
    setting = setting or Setting()
    # Each is imported on demand, so that a parser pays only for the learner that it uses.
    with dispatcher.requesting(dispatcher.PLAIN) if plain or setting.plain else nullcontext():
        if name == "knn":
            from malt_ref.learners import knn

            return knn.learner(options, setting)
        if name == "svm":
            from malt_ref.learners import svm

            return svm.learner(options, setting)
        from malt_ref.learners.linear.options import LEARNERS

        return LEARNERS[name](options, setting)

"""The learners: algorithms that train a classifier from instances and their classes.

A learner is never given a tree or a move. `base` defines the interfaces. `knn` and `svm` are the
two learners of the MaltParser papers, and `linear` has three more.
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
    """Return the learner with this name, such as "knn".

    `options` uses the syntax of the original tool (TiMBL, LIBSVM or LIBLINEAR), such as "-k 5".
    With `plain`, the plain version is used even if there is a fast version.
    """
    if name not in NAMES:
        raise unknown("learner", name, NAMES)
    setting = setting or Setting()
    # Importing takes time, so only the learner that is needed is imported.
    with dispatcher.requesting(dispatcher.PLAIN) if plain or setting.plain else nullcontext():
        if name == "knn":
            from malt_ref.learners import knn

            return knn.learner(options, setting)
        if name == "svm":
            from malt_ref.learners import svm

            return svm.learner(options, setting)
        from malt_ref.learners.linear.options import LEARNERS

        return LEARNERS[name](options, setting)

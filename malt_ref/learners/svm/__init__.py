"""Support vector machines, with the same options and decisions as LIBSVM (Chang and Lin 2011).

Read `kernel`, `smo`, `training` and `classifier`, in that order. LIBSVM has five kinds of SVM. Only
the first is implemented here: C-SVC, the usual classifier.
"""

from malt_ref.learners.options import Setting
from malt_ref.learners.svm.options import FOR_PARSING, read_options
from malt_ref.learners.svm.training import SVM as SVM
from malt_ref.support.dispatcher import fast_or_plain


def learner(text: str, setting: Setting) -> SVM:
    """Return the SVM learner for a string of LIBSVM options."""
    options = read_options(f"{FOR_PARSING} {text}" if setting.parser else text)
    return fast_or_plain(SVM)(options, setting.seed)

"""Support vector machines with LIBSVM's options and decisions (Chang and Lin 2011).

Read `kernel`, `smo`, `training` and `classifier`, in that order. Of LIBSVM's five kinds of machine
this is the first, C-SVC.
"""

from malt_ref.learners.options import Setting
from malt_ref.learners.svm.options import FOR_PARSING, read_options
from malt_ref.learners.svm.training import SVM
from malt_ref.support.dispatcher import fast_or_plain


def learner(text: str, setting: Setting) -> SVM:
    options = read_options(f"{FOR_PARSING} {text}" if setting.parser else text)
    return fast_or_plain(SVM)(options, setting.seed)

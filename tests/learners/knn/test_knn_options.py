import re

import pytest

from malt_ref.learners import Setting, get_learner
from malt_ref.learners.knn.options import Options
from malt_ref.support.errors import MaltError


def options(text, parser=False):
    return get_learner("knn", text, Setting(parser=parser)).options


def test_the_defaults_are_timbls_but_in_a_parser_the_papers():
    assert options("") == options("-a 0 -m O -w 1 -k 1 -d Z -L 1 -x")
    assert options("", parser=True) == options("-m M -k 5 -w 0 -d ID -L 3")
    assert options("-k 3", parser=True) == options("-m M -k 3 -w 0 -d ID -L 3")
    assert options("-a 1", parser=True) == Options(algorithm="IGTREE")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("-k5 -mM", "-k_5_-m_m"),
        ("-w gr", "-w1"),
        ("-a IGTREE", "-a1"),
        ("-a IG", "-a1"),
        ("-dED2", "-d ED:2:1"),
        ("-k 2 -k 3", "-k 3"),
    ],
)
def test_equivalent_notations(one, other):
    assert options(one) == options(other)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-R 7", "does not support the option -R"),
        ("+vdb", "does not support the option +vdb"),
        ("--Beam=2", "does not support the option --Beam"),
        ("-a 2", "algorithm (-a) '2'"),
        ("-w 5", "weighting (-w) '5'"),
        ("-m N", "metric (-m) 'N'"),
        ("-m M:DC1", "metric (-m) 'DC'"),
        ("-m M:O", "cannot read 'O'"),
        ("-m M:O0", "cannot read 'O0'"),
        ("-m M:O3-2", "cannot read 'O3-2'"),
        ("-m M:O3", "names feature 3, but the last feature is 2"),
        ("-m M:O1:I1", "gives feature 1 two metrics"),
        ("-m M:I1-2", "at least one feature"),
        ("-d ID:2", "(-d) 'ID:2'"),
        ("-d ED:x", "needs a number"),
        ("-k 0", "-k must be at least 1"),
        ("-L 1.5", "-L needs a whole number"),
        ("-k", "needs a value"),
        ("-a 1 -k 3", "leave out the option -k"),
        ("-a 1 -m O:M1", "leave out the option -m"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(MaltError, match=re.escape(cause)):
        get_learner("knn", text).fit([("a", "b")], ["X"])

import pytest

from malt_ref.evaluation.label_maps import LabelMap, read_label_map
from malt_ref.support.errors import MaltError


def test_the_first_pattern_that_fits_the_whole_label_wins():
    rename = LabelMap(["; a comment", "", "#/* sign", "[a]? odd", "NP* noun", "*P phrase"])
    given = ["#/QP/CD", "[a]?", "ab", "NP", "VP", "VP-X", "np"]
    assert list(map(rename, given)) == ["sign", "odd", "ab", "noun", "phrase", "VP-X", "np"]


@pytest.mark.parametrize(
    ("lines", "message"), [(["a b", "a b c"], "m:2: a line"), ([], "no rules")]
)
def test_errors_in_a_label_map(lines, message):
    with pytest.raises(MaltError, match=message):
        LabelMap(lines, "m")


def test_an_unknown_map_lists_the_shipped_ones():
    with pytest.raises(MaltError, match="b-to-g or functions"):
        read_label_map("bg")

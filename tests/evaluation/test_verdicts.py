import pytest

from malt_ref.evaluation import evaluate
from malt_ref.evaluation.verdicts import is_punctuation, line_up
from malt_ref.support.errors import MaltError, MaltWarning
from tests.trees import tree

TWO = tree([2, 0])


@pytest.mark.parametrize(
    ("gold", "parsed", "message"),
    [
        ([TWO, TWO], [TWO], "the parse ends before sentence 2"),
        ([TWO], [TWO, TWO], "the gold ends before sentence 2"),
        (
            [TWO],
            [tree([2, 0], forms=["w1", "x"])],
            "word 2 of sentence 1 is 'x' in the parse but 'w2'",
        ),
        ([TWO], [tree([0])], "word 2 of sentence 1 is missing in the parse"),
        ([TWO], [tree([2, 0, 2])], "is 'w3' in the parse but missing in the gold"),
        ([tree([2, 1])], [TWO], "not a tree.*cycle"),
        ([tree([3, 0])], [TWO], "not a tree.*the head 3"),
        ([tree([None, 0])], [TWO], "not a tree.*no head"),
        ([TWO], [tree([3, 0])], "names no word"),
        ([TWO], [tree([-1, 0])], "names no word"),
        ([TWO], [tree([None, 0])], "has no head"),
        ([], [], "no sentences"),
    ],
)
def test_what_cannot_be_scored(gold, parsed, message):
    with pytest.raises(MaltError, match=message):
        evaluate(gold, parsed)


@pytest.mark.parametrize(("heads", "uas"), [([2, 1], 50), ([1, 0], 50)])
def test_a_parse_with_a_cycle_is_scored_with_a_warning(heads, uas):
    with pytest.warns(MaltWarning, match="1 of 1 parses have a cycle"):
        assert evaluate([TWO], [tree(heads)]).uas == uas


def test_lining_up_reads_no_further_than_it_must():
    gold, parsed = iter([TWO] * 3), iter([TWO] * 3)
    next(line_up(gold, parsed))
    assert len(list(gold)) == len(list(parsed)) == 2


def test_punctuation_is_that_of_the_conll_x_scorer():
    assert all(map(is_punctuation, ["%", "_", "--", "。", "''", "¿"]))
    assert not any(map(is_punctuation, ["$", "+", "``", "-LRB-", "'s"]))

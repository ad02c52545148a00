"""Each metric on one sentence, worked by hand."""

import pytest

from malt_ref import evaluate
from tests.trees import tree

# Word 1 is right. Word 2, the root, has the wrong label. Word 3 has the wrong head, and word 4 has
# the wrong label.
GOLD = tree([2, 0, 4, 2], ["nsubj", "root", "det", "obj"])
PARSED = tree([2, 0, 2, 2], ["nsubj", "dep", "det", "obl"])


@pytest.mark.parametrize(
    ("metric", "right", "total"),
    [("uas", 3, 4), ("las", 1, 4), ("la", 2, 4), ("da", 2, 3), ("uem", 0, 1), ("lem", 0, 1)],
)
def test_what_each_metric_counts(metric, right, total):
    assert evaluate([GOLD], [PARSED])[metric] == pytest.approx(100 * right / total)


def test_root_accuracy_needs_the_head_but_not_the_label():
    assert evaluate([GOLD], [PARSED]).ra == 100
    other_root = tree([0, 1, 4, 2], ["nsubj", "root", "det", "obj"])
    assert evaluate([GOLD], [other_root]).ra == 0


def test_only_the_labelled_exact_match_needs_the_labels():
    scores = evaluate([GOLD], [GOLD.with_arcs(GOLD.heads, PARSED.labels)])
    assert (scores.uem, scores.lem) == (100, 0)

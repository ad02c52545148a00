import pytest

from malt_ref import formats
from malt_ref.evaluation.validation import Summary
from malt_ref.formats.given import require_valid_heads
from malt_ref.support.errors import MaltError
from tests.trees import tree


@pytest.mark.parametrize(
    "name, arcs, sentences",
    [("sv-train", 95, 44), ("en-train", 354, 288), ("da-dev", 133, 104), ("nl-test", 129, 85)],
)
def test_the_counts_of_real_treebanks(treebanks, name, arcs, sentences):
    summary = Summary()
    assert list(summary.check(formats.stream(treebanks / f"{name}.conllu"))) == []
    assert (summary.nonprojective_arcs, summary.nonprojective_sentences) == (arcs, sentences)
    assert summary.several_roots == (name == "sv-train")


def test_every_ill_formed_sentence_is_found_and_only_trees_count_towards_the_shares():
    treebank = [tree([0, 3, 2]), tree([3, 0, 2]), tree([0, 0]), tree([0, 9]), tree([0, None])]
    summary = Summary()
    assert {finding.sentence for finding in summary.check(treebank)} == {1, 4, 5}
    assert (summary.sentences, summary.words, summary.illformed) == (5, 12, 3)
    assert (summary.roots, summary.several_roots) == (6, 1)
    assert "1 of 5 (20.00%)" in str(summary) and "1 of 2 (50.00%)" in str(summary)
    assert {finding.sentence for finding in Summary().check(treebank, True)} == {1, 2, 4, 5}


def test_sound_sentences_may_lack_heads_but_not_have_wrong_ones():
    partial = [tree([None, None]), tree([None, 1]), tree([0, 0])]
    assert list(require_valid_heads(partial)) == partial
    for heads in [None, 3, 2], [None, 3], [0, -1], [1]:
        with pytest.raises(MaltError, match="not a tree"):
            list(require_valid_heads([tree(heads)]))

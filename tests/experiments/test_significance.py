from itertools import product

import pytest

from malt_ref.evaluation.mcnemar import chi_square_p, exact_p
from malt_ref.experiments.significance import compare
from tests.trees import tree

COUNTS = [*product(range(12), repeat=2), (59, 121), (0, 900), (2400, 2600), (50_000, 50_700)][1:]


def test_p_values_agree_with_scipy():
    stats = pytest.importorskip("scipy.stats")
    for a, b in COUNTS:
        assert exact_p(a, b) == pytest.approx(stats.binomtest(a, a + b).pvalue, rel=1e-8, abs=0)
        corrected = max(abs(a - b) - 1, 0) ** 2 / (a + b)
        assert chi_square_p(a, b) == pytest.approx(stats.chi2.sf(corrected, 1), rel=1e-8, abs=0)


def test_no_disagreement_is_no_evidence():
    assert exact_p(0, 0) == chi_square_p(0, 0) == 1


def test_words_pair_for_attachment_and_sentences_for_exact_match():
    gold = [tree([0, 1, 1, 1])] * 2
    tests = compare(gold, [gold[0], tree([0, 1, 1, 3])], [tree([0, 1, 2, 3]), tree([0, 3, 1, 1])])
    assert (tests["uas"].only_a, tests["uas"].only_b, tests["uas"].scores) == (3, 1, (87.5, 62.5))
    assert (tests["uem"].only_a, tests["uem"].only_b, tests["uem"].scores) == (1, 0, (50, 0))


def test_many_errors_in_one_sentence_are_not_many_pieces_of_evidence():
    gold = [tree([0] + [1] * 20)] * 10
    test = compare(gold, [tree([0, 1] + [2] * 19), *gold[1:]], gold)["uas"]
    assert test.p < 0.0001 and test.permutation_p == 1
    assert test.interval.low == 0 < test.difference < test.interval.high

import math
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.evaluation import resampling
from malt_ref.evaluation.mcnemar import exact_p
from malt_ref.evaluation.resampling import Bootstrap, Resampling, Score, holm, permutation_p
from malt_ref.fast import resampling as fast


def clustered_errors(random, lengths):
    """Return the wrong words of each sentence. A parser that goes wrong spoils several words."""
    return [random.randint(1, n) if random.random() < 0.3 else 0 for n in lengths]


def test_equally_good_parsers_are_called_different_about_one_time_in_twenty():
    random, pairs = Random(1), 2000
    permutation = mcnemar = 0
    for seed in range(pairs):
        lengths = [random.randint(5, 25) for _ in range(60)]
        a, b = clustered_errors(random, lengths), clustered_errors(random, lengths)
        differences = [x - y for x, y in zip(a, b)]
        permutation += permutation_p(differences, Resampling(199, seed)) <= 0.05
        only_a, only_b = (sum(max(0, sign * d) for d in differences) for sign in (-1, 1))
        mcnemar += exact_p(only_a, only_b) <= 0.05
    assert 0.035 < permutation / pairs < 0.065
    assert mcnemar / pairs > 0.3


@pytest.fixture
def parsers():
    """The length of each of 80 sentences, and the words that each of two parsers gets right."""
    random = Random(3)
    lengths = tuple(random.randint(5, 25) for _ in range(80))
    a, b = (tuple(n - e for n, e in zip(lengths, clustered_errors(random, lengths))) for _ in "ab")
    return lengths, a, b


@pytest.mark.parametrize("sentences", [12, 80])  # SciPy tries every exchange of 12 sentences
def test_the_permutation_test_agrees_with_scipy(parsers, sentences):
    stats = pytest.importorskip("scipy.stats")
    a, b = (right[:sentences] for right in parsers[1:])
    theirs = stats.permutation_test(
        (a, b),
        lambda x, y, axis: y.sum(axis) - x.sum(axis),
        permutation_type="samples",
        n_resamples=20_000,
        random_state=1,
    ).pvalue
    assert 0.01 < theirs < 0.95
    ours = permutation_p([y - x for x, y in zip(a, b)], Resampling())
    assert ours == pytest.approx(theirs, abs=0.02)


def test_the_intervals_agree_with_scipy(parsers):
    stats = pytest.importorskip("scipy.stats")
    lengths, a, b = parsers

    def theirs(statistic):
        options = {"paired": True, "method": "percentile", "random_state": 1}
        return pytest.approx(
            stats.bootstrap(parsers, statistic, **options).confidence_interval, abs=0.4
        )

    first, second = Score((a, lengths)), Score((b, lengths))
    ours = Bootstrap([first, second], Resampling())
    assert ours.interval(first) == theirs(lambda n, x, y, axis: 100 * x.sum(axis) / n.sum(axis))
    paired = theirs(lambda n, x, y, axis: 100 * (y - x).sum(axis) / n.sum(axis))
    assert ours.difference(first, second) == paired


def test_no_difference_and_nothing_to_count():
    assert permutation_p([0, 0], Resampling(100)) == permutation_p([], Resampling(100)) == 1
    nothing, some = Score(((0, 0), (0, 0))), Score(((1, 0, 2), (2, 0, 2)))
    bootstrap = Bootstrap([nothing, some], Resampling(100))
    assert all(map(math.isnan, bootstrap.interval(nothing)))
    assert bootstrap.interval(some) == (50, 100) and bootstrap.difference(some, some) == (0, 0)


def test_holm_on_a_textbook_example():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.9, 0.8]) == [1, 1]


@given(st.lists(st.tuples(*[st.integers(0, 70_000)] * 3), min_size=1, max_size=70), st.integers())
def test_the_fast_versions_give_the_same_totals(rows, seed):
    columns, how = [*zip(*rows), (0,) * len(rows)], Resampling(5, seed)
    differences = [a % 7 - b % 5 for a, b, _ in rows]
    for name, data in ("resampled_totals", columns), ("exchanged_totals", differences):
        assert [*getattr(fast, name)(data, how)] == [*getattr(resampling, name)(data, how)]

"""The fast version of k-NN finds exactly the same neighbours as the plain version."""

import random
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malt_ref.fast.learners import bit_slices
from malt_ref.fast.learners import knn as fast
from malt_ref.fast.learners.knn import FastIB1
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.knn.explanation import ExplainedIB1


def assert_versions_agree(options, instances, classes, queries):
    plain = get_learner("knn", options, Setting(plain=True)).fit(instances, classes)
    fast_ib1 = get_learner("knn", options).fit(instances, classes)
    assert (type(plain), type(fast_ib1)) == (ExplainedIB1, FastIB1)
    for query in queries:
        assert fast_ib1.decide(query) == plain.decide(
            query
        )  # distances, rows and votes, to the bit
    assert fast_ib1.rank(queries[0]) == plain.rank(queries[0])


OPTIONS = st.builds(
    "-m {} -w {} -k {} -L {} -d {} {}".format,
    st.sampled_from(["O", "M", "J", "M:O1", "J:I2"]),
    st.integers(0, 4),
    st.integers(1, 5),
    st.integers(1, 3),
    st.sampled_from(["Z", "ID", "IL", "ED:2:2"]),
    st.sampled_from(["+x", "-x"]),
)
VALUES = st.sampled_from(["a", "b", "c", ("a", "b"), ()])
INSTANCES = st.tuples(VALUES, VALUES, VALUES)


@settings(max_examples=150)
@given(
    OPTIONS,
    st.lists(st.tuples(INSTANCES, st.sampled_from("XYZ")), min_size=1, max_size=25),
    st.lists(INSTANCES, min_size=1, max_size=4),
)
def test_on_small_data_full_of_ties(options, pairs, queries):
    assert_versions_agree(options, *zip(*pairs), queries)


def language(sizes, n, seed):
    """Return n random instances and their classes, of which there are 12.

    `sizes` has the number of values of each feature. The lower values are more frequent.
    """
    rng = random.Random(seed)
    numbers = [[int(size * rng.random() ** 2) for size in sizes] for _ in range(n)]
    classes = [str((rng.choice(row) + int(3 * rng.random() ** 3)) % 12) for row in numbers]
    return [tuple(map(str, row)) for row in numbers], classes


@pytest.mark.parametrize("weighting", "012")
@pytest.mark.parametrize("metric", ["O", "M", "M -L 3", "J", "J -L 2"])
def test_with_more_values_than_a_byte_can_number(metric, weighting):
    instances, classes = language([5, 400, 400], 908, seed=weighting)
    assert len({instance[1] for instance in instances[8:]}) > 256
    options = f"-m {metric} -w {weighting} -k 4 -d ID"
    assert_versions_agree(options, instances[8:], classes[8:], instances[:8])


def test_with_many_features_and_a_cache_that_overflows(monkeypatch):
    monkeypatch.setattr(fast, "CACHED_BOUNDS", 5)
    instances, classes = language([3, 9, 40] * 40, 65, seed=1)
    assert_versions_agree("-m M -w 0 -k 5", instances[5:], classes[5:], instances[:5])


def numbers_in(column, n):
    return [sum((plane >> row & 1) << bit for bit, plane in enumerate(column)) for row in range(n)]


@pytest.mark.parametrize("metric", "OMJ")
def test_no_bound_understates_a_similarity(metric):
    instances, classes = language([20, 300], 1500, seed=2)
    fast_ib1 = get_learner("knn", f"-m {metric} -w 0 -L 2").fit(instances, classes)
    for similarity in fast_ib1.similarities:
        term, steps = similarity.term, similarity.steps
        for x in range(-1, 20):
            bounds = numbers_in(similarity.bound(x), len(fast_ib1.memory.rows))
            for y, bound in set(zip(term.feature.column, bounds)):
                assert bound >= steps * (1 - term.delta(x, y)) - 1e-9


def test_most_rows_are_never_measured():
    instances, classes = language([5, 9, 30, 400, 400], 3020, seed=3)
    fast_ib1 = get_learner("knn", "", Setting(parser=True)).fit(instances[20:], classes[20:])
    with mock.patch.object(fast, "total", wraps=fast.total) as measure:
        for query in instances[:20]:
            fast_ib1.rank(query)
    assert 5 <= measure.call_count / 20 < 60


@given(
    st.integers(1, 20).flatmap(
        lambda n: st.lists(st.binary(min_size=n, max_size=n), min_size=1, max_size=6)
    ),
    st.integers(0, 2000),
)
def test_slices_do_arithmetic(columns, limit):
    n, sums = len(columns[0]), [sum(row) for row in zip(*columns)]
    added = bit_slices.add_all(map(bit_slices.vector_of, columns))
    assert numbers_in(added, n) == sums
    assert numbers_in(bit_slices.at_most(limit, added), n) == [min(limit, s) for s in sums]
    groups = bit_slices.descending(added, 2**n - 1)
    visited = [(number, row) for rows, number in groups for row in bit_slices.members(rows)]
    assert visited == sorted(zip(sums, range(n)), reverse=True)

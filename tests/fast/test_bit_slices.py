from hypothesis import given
from hypothesis import strategies as st

from malt_ref.fast.learners import bit_slices

ROWS = st.lists(
    st.tuples(st.integers(0, 2**70), st.integers(0, 5), st.booleans()), min_size=1, max_size=40
)


def vector(numbers):
    return bit_slices.spread([(1 << t, number) for t, number in enumerate(numbers)])


@given(ROWS)
def test_sliced_arithmetic_is_that_of_lists(rows):
    large, small, _ = zip(*rows)
    chosen = [t for t, row in enumerate(rows) if row[2]] or [0]
    among = bit_slices.mask_of(chosen)
    assert bit_slices.positions_of(among) == chosen
    assert bit_slices.add(vector(large), vector(small)) == vector(map(sum, zip(large, small)))

    for numbers in large, small:
        v, some = vector(numbers), [numbers[t] for t in chosen]
        where = {n: bit_slices.mask_of([t for t in chosen if numbers[t] == n]) for n in some}
        assert bit_slices.largest(v, among) == (max(some), where[max(some)])
        assert bit_slices.smallest(v, among) == (min(some), where[min(some)])
        assert bit_slices.total(v, among) == sum(some)
        assert {n: mask for mask, n in bit_slices.groups(v, among)} == where
        assert among & bit_slices.above(v, some[0]) == sum(where[n] for n in where if n > some[0])
        selected = [bit_slices.select(plane, chosen) for plane in v]
        assert [bit_slices.total(selected, 1 << s) for s in range(len(some))] == some


@given(st.lists(st.integers(0, 255), max_size=40))
def test_count_says_how_many_masks_hold_each_position(masks):
    assert bit_slices.count(masks) == vector(sum(m >> t & 1 for m in masks) for t in range(8))

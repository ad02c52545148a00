"""Bit-sliced vectors: arithmetic on thousands of natural numbers with a few dozen `&`, `|`, `^`.

A *mask* is an `int` that is used as a set of positions: bit t is 1 if t is in the set. A *vector*
is a list of masks, called its *planes*, and plane k holds bit k of every element. Think of the
elements as binary numbers written one below the other. A plane is then one column of digits, and
addition with carries, as on paper, works on all the elements at once.

Nothing can overflow, unlike in `packed_integers`, because a vector can always get another plane.
The fast versions of k-NN and the SVM are built on this.

>>> vector = add(spread([(0b011, 5), (0b100, 2)]), count([0b110, 0b100]))
>>> [total(vector, among=1 << t) for t in range(3)]
[5, 6, 4]
>>> largest(vector, among=0b101)  # 5, at position 0
(5, 1)
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import zip_longest
from operator import or_

from malt_ref.fast.learners.packed_integers import filled

Mask = int
Vector = list[Mask]

_ONES = [[k for k in range(8) if byte >> k & 1] for byte in range(256)]  # the set bits of a byte


def mask_of(positions: Sequence[int]) -> Mask:
    """Return the integer whose 1 bits are at these positions, which must be in ascending order."""
    bits = bytearray(positions[-1] // 8 + 1 if positions else 0)
    for t in positions:
        bits[t >> 3] |= 1 << (t & 7)
    return int.from_bytes(bits, "little")


def positions_of(mask: Mask) -> list[int]:
    """Return the positions of the 1 bits of a mask, in ascending order."""
    return [t for t, digit in enumerate(f"{mask:b}"[::-1]) if digit == "1"]


def members(mask: Mask) -> Iterator[int]:
    """Yield the positions of the 1 bits of a mask, the highest first.

    This is faster than `positions_of` if there are only a few.
    """
    while mask:
        t = mask.bit_length() - 1
        yield t
        mask ^= 1 << t


def select(mask: Mask, positions: list[int]) -> Mask:
    """Return a shorter mask, whose bit s is the bit of `mask` at `positions[s]`.

    The positions must be in ascending order.

    >>> bin(select(0b10010, [1, 2, 4]))
    '0b101'
    """
    digits = f"{mask:0{positions[-1] + 1}b}"
    return int("".join([digits[~t] for t in reversed(positions)]), 2)


def last(mask: Mask) -> int:
    """Return the position of the highest 1 bit of a mask."""
    return mask.bit_length() - 1


def total(vector: Vector, among: Mask) -> int:
    """Return the sum of a vector's elements at the positions in the bit mask `among`."""
    return sum((plane & among).bit_count() << k for k, plane in enumerate(vector))


def vector_of(numbers: bytes, bits: int = 8) -> Vector:
    """Return the bit-sliced vector whose elements are these bytes. Each is below 2 ** bits."""
    # Byte j of a plane holds positions 8j to 8j + 7. So the bits r of its bytes come from the
    # numbers at r, r + 8, r + 16, and so on.
    eighths = [int.from_bytes(numbers[r::8], "little") for r in range(8)]
    lowest = filled(1, len(numbers) // 8 + 1, width=1)
    return [
        reduce(or_, ((eighth >> k & lowest) << r for r, eighth in enumerate(eighths)))
        for k in range(bits)
    ]


def spread(groups: list[tuple[Mask, int]]) -> Vector:
    """Build a vector from (mask, number) pairs: each number goes to all the positions in its mask.

    The masks must not overlap. All other elements are 0.
    """
    vector = [0] * max(number for _, number in groups).bit_length()
    for mask, number in groups:
        base = 0
        while number:
            for k in _ONES[number & 255]:
                vector[base + k] |= mask
            number >>= 8
            base += 8
    return vector


def groups(vector: Vector, among: Mask) -> list[tuple[Mask, int]]:
    """Return a (mask, number) pair for each distinct number at the positions in `among`.

    The mask has the positions at which the vector holds that number. This is the inverse of
    `spread`.
    """
    found = [(among, 0)]
    for k, plane in enumerate(vector):
        divided = []
        for mask, number in found:
            ones = mask & plane
            if ones:
                divided.append((ones, number + (1 << k)))
            if ones != mask:
                divided.append((mask ^ ones, number))
        found = divided
    return found


def descending(vector: Vector, among: Mask) -> Iterator[tuple[Mask, int]]:
    """Yield (mask of its positions, number) for each distinct number in a vector, largest first.

    Only the positions in `among` count. Unlike in `groups`, each pair is computed only when it is
    needed.
    """
    waiting = [(len(vector), among, 0)]
    while waiting:
        bits, mask, number = waiting.pop()
        for k in reversed(range(bits)):
            if ones := mask & vector[k]:
                if ones != mask:
                    waiting.append((k, mask ^ ones, number))
                mask, number = ones, number | 1 << k
        yield mask, number


def add(first: Vector, second: Vector) -> Vector:
    """Return the sum of two vectors, element by element."""
    vector, carry = [], 0
    for a, b in zip_longest(first, second, fillvalue=0):
        odd = a ^ b
        vector.append(odd ^ carry)
        carry = a & b | odd & carry
    return [*vector, carry] if carry else vector


def add_all(vectors: Iterable[Vector]) -> Vector:
    """Return the sum of many vectors, element by element.

    It works as on paper: add up the lowest digits, carry, and continue with the next digits.
    """
    result: Vector = []
    carries: list[Mask] = []
    places = zip_longest(*vectors, fillvalue=0)
    while (place := next(places, ())) or carries:
        carries[:0] = filter(None, place)
        plane, carries = _add_digits(carries)
        result.append(plane)
    return result


def count(masks: Iterable[Mask]) -> Vector:
    """Return a vector whose element t is the number of masks in which bit t is 1."""
    vector, digits = [], list(filter(None, masks))
    while digits:
        plane, digits = _add_digits(digits)
        vector.append(plane)
    return vector


def _add_digits(digits: list[Mask]) -> tuple[Mask, list[Mask]]:
    """Add up masks as binary digits. Return the lowest bit of each sum as a mask, and the carries.

    The list `digits` is emptied, to free its memory early.
    """
    plane, carries = digits.pop() if digits else 0, []
    while len(digits) > 1:  # a full adder
        a, b = digits.pop(), digits.pop()
        odd = a ^ b
        carries.append(a & b | odd & plane)
        plane ^= odd
    if digits:  # a half adder
        a = digits.pop()
        carries.append(a & plane)
        plane ^= a
    return plane, list(filter(None, carries))


def above(vector: Vector, number: int) -> Mask:
    """Return a bit mask of the positions at which the vector is greater than `number`.

    The number must not be negative, or have more bits than the vector stores for each element.
    """
    found = 0
    for k, plane in enumerate(vector):  # a higher digit overrules all the lower ones
        found = found & plane if number >> k & 1 else found | plane
    return found


def at_most(limit: int, vector: Vector) -> Vector:
    """Return the vector with each element replaced by min(limit, element)."""
    bits = limit.bit_length()
    if bits > len(vector):
        return vector
    over = above(vector, limit)
    return [
        plane | over if limit >> k & 1 else plane ^ (plane & over)
        for k, plane in enumerate(vector[:bits])
    ]


def largest(vector: Vector, among: Mask) -> tuple[int, Mask]:
    """Return the largest element among some positions, and a bit mask of where it occurs.

    The bit mask `among` gives the positions of the vector to search.
    """
    number = 0
    for plane in reversed(vector):
        number += number
        if ones := among & plane:
            among = ones
            number += 1
    return number, among


def smallest(vector: Vector, among: Mask) -> tuple[int, Mask]:
    """Return the smallest element among some positions, and a bit mask of where it occurs.

    The bit mask `among` gives the positions of the vector to search.
    """
    number = 0
    for plane in reversed(vector):
        number += number
        ones = among & plane
        if ones == among:
            number += 1
        elif ones:
            among ^= ones
    return number, among

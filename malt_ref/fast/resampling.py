"""The fast versions of the two loops in `evaluation.resampling`.

Both draw the same random numbers as the plain versions, and add the same whole numbers in another
order. So their totals cannot differ.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from random import Random

from malt_ref.evaluation.resampling import Counts, Resampling


def exchanged_totals(differences: Sequence[int], how: Resampling) -> Iterator[int]:
    """Yield, for each resample, the total of the differences when each gets a random sign.

    There are few distinct differences. Each has a mask with one bit for each of its sentences, so
    one `bit_count` says how many of those sentences are exchanged.
    """
    masks: dict[int, int] = defaultdict(int)
    for k, difference in enumerate(differences):
        masks[difference] |= 1 << k
    random, total = Random(how.seed), sum(differences)
    for _ in range(how.resamples):
        coins = random.getrandbits(len(differences))
        yield total - 2 * sum([d * (coins & mask).bit_count() for d, mask in masks.items()])


def resampled_totals(columns: Sequence[Counts], how: Resampling) -> Iterator[Sequence[int]]:
    """Yield, for each resample, the total of each column over a random sample of the sentences.

    All the counts of a sentence are packed into one long integer, with a field of bits for each
    column. One addition then adds all the columns. A field is wide enough for its largest possible
    total, so it never overflows into the next.
    """
    widths = [(len(column) * max(column)).bit_length() for column in columns]
    starts = [0, *accumulate(widths)]
    fields = [(start, (1 << width) - 1) for start, width in zip(starts, widths)]
    sentences = [sum(n << start for n, start in zip(row, starts) if n) for row in zip(*columns)]
    random = Random(how.seed)
    for _ in range(how.resamples):
        packed = sum(random.choices(sentences, k=len(sentences)))
        yield [packed >> start & mask for start, mask in fields]

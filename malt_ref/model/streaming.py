"""Run a model over a stream of sentences: in batches, in worker processes, and with progress.

Nothing here changes a tree. It only decides how many sentences are read before they are parsed.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from malt_ref.graph import Sentence
from malt_ref.support import limits, parallel
from malt_ref.support.errors import MaltError
from malt_ref.support.progress import track

M = TypeVar("M")
R = TypeVar("R")

BATCH_WORDS = 40_000  # for a parser that is faster on large batches, shared among all the workers
WORKER_WORDS = 2_000  # the smallest batch that is worth sending to a worker process
READ_AHEAD = 10_000  # the most sentences that are counted in advance, to show the time left


def in_batches(
    parse_batch: Callable[[M, list[Sentence]], list[R]],
    model: M,
    sentences: Iterator[Sentence],
    *,
    jobs: int,
    in_memory: bool,
    large: bool,
    slow: bool,
) -> Iterator[R]:
    """Call `parse_batch(model, batch)` on batches of the sentences, and yield its items in order.

    `in_memory` says that the sentences come from a list, so they can be read ahead without waiting.
    `large` says that the parser is faster on large batches. `slow` says that the parser will run
    without its fast versions, so its progress is always shown.
    """
    ahead = list(islice(sentences, READ_AHEAD if slow else 0))
    total = len(ahead) if 0 < len(ahead) < READ_AHEAD else None
    words = WORKER_WORDS if jobs > 1 else 0
    if large:
        words = max(words, BATCH_WORDS // max(jobs, 1))
    batches = _batches(chain(ahead, sentences), words, read_ahead=in_memory or jobs > 1)
    parsed = parallel.ordered_map(parse_batch, model, batches, jobs)
    return track(chain.from_iterable(parsed), "parsing", total, always=slow)


def _batches(
    sentences: Iterable[Sentence], words: int, read_ahead: bool
) -> Iterator[list[Sentence]]:
    """Group sentences into batches of about this many words.

    Unless `read_ahead` is set, a sentence that does not come from a file is yielded at once. It may
    have been typed by a user, who is waiting for its tree.
    """
    batch, size = [], 0
    try:
        for sentence in sentences:
            limits.WORDS.check(len(sentence), sentence.place)
            batch.append(sentence)
            size += len(sentence) + 1
            if size > words or not (read_ahead or sentence.place):
                yield batch
                batch, size = [], 0
    except MaltError:
        yield batch  # the sentences before the error are still parsed
        raise
    if batch:
        yield batch

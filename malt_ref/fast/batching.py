"""Many sentences at once, so that one table of weights serves them all while it is in the cache.

A decision looks in dozens of tables, once in each, and by the next decision the first has left the
processor's cache. So the work on a sentence is written as a *task*: a generator that yields a
question to some weights, and is sent their scores. The questions to the same weights wait in a
queue, and are answered together, a table at a time. Tasks share nothing, so the order in which
they advance cannot change an answer.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Sequence
from itertools import chain, islice, repeat
from typing import Any, Protocol, TypeVar

from malt_ref.support import collector

R = TypeVar("R")

LIVE = 2500  # tasks under way; more would cost memory, and gain little

Scores = tuple[int, ...]  # of each class


class Scorer(Protocol):
    def answers(self, questions: Sequence[Any]) -> Iterable[Scores]: ...


Task = Generator[tuple[Scorer, Any], Scores, R]


def run(tasks: Iterable[Task[R]], live: int = LIVE) -> list[R]:
    """What each task returns, in their order."""
    results: dict[Task[R], Any] = dict.fromkeys(tasks)
    unstarted = iter(list(results))
    queues: dict[Scorer, list[tuple[Task[R], Any]]] = defaultdict(list)
    due: Iterable[tuple[Task[R], Any]] = ()
    with collector.paused():
        while True:
            ended = 0
            starting: Any = zip(islice(unstarted, live), repeat(None))
            for task, scores in chain(due, starting):
                try:
                    scorer, question = task.send(scores)
                except StopIteration as end:
                    results[task] = end.value
                    ended += 1
                else:
                    queues[scorer].append((task, question))
            live, due = ended, ()  # as many may start as have ended
            if queues:
                scorer = max(queues, key=lambda scorer: len(queues[scorer]))
                asking, questions = zip(*queues.pop(scorer))
                due = zip(asking, scorer.answers(questions))
            elif not ended:
                return list(results.values())

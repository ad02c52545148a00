"""Works on many sentences at once, so that a table of weights stays in the processor's cache.

One decision looks up one key in each of dozens of tables. By the next decision, the first table has
left the cache. So the work on a sentence is written as a *task*: a generator that yields a scorer
(a set of weights) and a question (an instance to score), and is then sent the scores. The questions
for the same scorer wait in a queue. They are answered together, one table at a time.

Tasks share no state, so the order in which they run cannot change an answer.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable, Sequence
from itertools import chain, islice, repeat
from typing import Any, Protocol, TypeVar

from malt_ref.support import collector

R = TypeVar("R")

LIVE = 2500  # the most tasks in progress at once; more would cost memory, and gain little

Scores = tuple[int, ...]  # one for each class


class Scorer(Protocol):
    """An object that computes the scores of all classes for many instances in one call."""

    def answers(self, questions: Sequence[Any]) -> Iterable[Scores]: ...


Task = Generator[tuple[Scorer, Any], Scores, R]


def run(tasks: Iterable[Task[R]], live: int = LIVE) -> list[R]:
    """Run the tasks (generators) to their ends, and return their results in the same order.

    A task yields a scorer and an instance, and is sent the scores of the classes. The instances for
    one scorer are scored in a batch, the largest batch first. At most `live` tasks are in progress
    at once.
    """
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
            live, due = ended, ()  # start one new task for each that has ended
            if queues:
                scorer = max(queues, key=lambda scorer: len(queues[scorer]))
                asking, questions = zip(*queues.pop(scorer))
                due = zip(asking, scorer.answers(questions))
            elif not ended:
                return list(results.values())

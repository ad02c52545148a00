"""Choose the sentences of an exam, so that every student has the same amount of work."""

import hashlib
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from statistics import median_low
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.pseudo_projective import lifts
from malt_ref.support.errors import MaltError, counted, warn
from malt_ref.teaching.exams.exam import Exam, Heading, Task
from malt_ref.teaching.exams.pool import Entry
from malt_ref.teaching.worksheets.exercises import KINDS, Course

SPARE = 5  # how many more sentences each exercise gets, for students who join later
# What is counted to measure the work of each kind of exercise.
WORK = {"table": "move", "tree": "move", "lift": "lift", "graph": "word", "features": "word"}


class Fairness(NamedTuple):
    """The options that set how much work each student gets.

    `moves` is the number of moves that a derivation must have, or None to let the pool decide. The
    work of two students may differ by `tolerance` moves, words or lifts.
    """

    moves: int | None = None
    tolerance: int = 0


def work(kind: str, tree: Sentence, course: Course) -> int:
    """Return the number of moves, lifts or words in an exercise of this kind on this tree."""
    if WORK[kind] == "move":
        return len(course.derive(tree))
    return len(list(lifts(tree))) if WORK[kind] == "lift" else len(tree)


def new_exam(
    heading: Heading,
    course: Course,
    pool: Sequence[Entry],
    points: Sequence[tuple[str, float]],
    students: int,
    fairness: Fairness,
    seed: int,
) -> Exam:
    """Return an exam with sentences for this many students, but with no sheets yet.

    `points` has the kind and the points of each exercise. The teacher's own sentences come first.
    Two exercises share a sentence only if there is no other, since the question of one could show
    the answer to the other.
    """
    ordered = sorted(pool, key=lambda entry: (not entry.is_supplied, _rank(entry, seed)))
    kinds = [kind for kind, _ in points]
    chosen: dict[int, list[Entry]] = {}
    fitting: dict[int, list[Entry]] = {}
    used: set[str] = set()
    # Few trees are suitable for `lift`, so its sentences are chosen first.
    for slot, kind in sorted(enumerate(kinds), key=lambda pair: pair[1] != "lift"):
        suitable = [entry for entry in ordered if KINDS[kind].suits(entry.tree, course)]
        amounts = {entry.number: work(kind, entry.tree, course) for entry in suitable}
        options = fairness if WORK[kind] == "move" else fairness._replace(moves=None)
        fitting[slot] = _equal_work(suitable, amounts, used, students, options)
        unused = [entry for entry in fitting[slot] if entry.number not in used]
        # With a fixed number of moves, the exercises that follow need the same sentences.
        sharing = sum(WORK[k] == "move" for k in kinds[slot:]) if options.moves else 1
        chosen[slot] = (unused[: math.ceil(len(unused) / sharing)] or fitting[slot])[:students]
        used.update(entry.number for entry in chosen[slot])
    for slot in [*chosen] * SPARE:  # the exercises take turns, so that each gets some
        if spare := next((entry for entry in fitting[slot] if entry.number not in used), None):
            chosen[slot].append(spare)
            used.add(spare.number)
    if left := [entry.number for entry in pool if entry.is_supplied and entry.number not in used]:
        warn(
            f"these supplied sentences are not used: {', '.join(left)}; every student must have "
            "equal work, so see their moves with `malt-ref exam pool`, and set --tolerance"
        )
    trees = {entry.number: entry.tree for entry in pool if entry.number in used}
    tasks = [Task(*points[k], [entry.number for entry in chosen[k]]) for k in range(len(kinds))]
    return Exam(heading, course, trees, tasks)


def warn_of_repeats(exam: Exam) -> None:
    """Warn if students share a sentence, or if a sentence is in two exercises."""
    remedy = "use a larger treebank, widen --min-words and --max-words, or set --tolerance"
    given = [{sheet.sentences[k] for sheet in exam.sheets} for k in range(len(exam.tasks))]
    for place, (task, numbers) in enumerate(zip(exam.tasks, given), 1):
        if len(numbers) < len(exam.sheets):
            cause = f"exercise {place} ({task.kind}) has only {counted(len(numbers), 'sentence')} "
            warn(f"{cause}of equal work, so some students have the same one; {remedy}")
    uses = Counter(number for numbers in given for number in numbers)
    if twice := [number for number, count in uses.items() if count > 1]:
        cause = f"sentence {min(twice)} is in two exercises, and one may show the other's answer"
        warn(f"{cause}; {remedy}")


def _rank(entry: Entry, seed: int) -> bytes:
    """Return a sentence's place in a random order. It does not change if another one is struck."""
    return hashlib.sha256(ascii((seed, str(entry.tree))).encode()).digest()


def _equal_work(
    suitable: Sequence[Entry],
    amounts: Mapping[str, int],
    used: set[str],
    students: int,
    options: Fairness,
) -> list[Entry]:
    """Return a group of sentences that give students about the same amount of work.

    `amounts` has each sentence's number of moves, words or lifts. Within a group, these numbers
    differ by at most `options.tolerance`. Unless the teacher names the number, the group with the
    most supplied sentences is chosen. In a tie, it is the group that has a sentence for the most
    students, and then the one whose number is nearest to the median.
    """

    def starting_at(least: int) -> list[Entry]:
        return [e for e in suitable if least <= amounts[e.number] <= least + options.tolerance]

    def preference(least: int) -> tuple[int, int, float]:
        """Return a key that is larger for a better choice of the amount."""
        unused = [entry for entry in starting_at(least) if entry.number not in used]
        supplied = sum(entry.is_supplied for entry in unused)
        return supplied, min(len(unused), students), -abs(least + options.tolerance / 2 - middle)

    possible, middle = sorted(set(amounts.values())), median_low(amounts.values())
    if found := starting_at(options.moves or max(possible, key=preference)):
        return found
    listed = ", ".join(map(str, possible))
    raise MaltError(f"no sentence in the pool needs {options.moves} moves; choose from {listed}")

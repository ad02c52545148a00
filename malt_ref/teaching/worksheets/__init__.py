"""Make worksheets from a treebank, with different sentences for each student."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

from malt_ref.features import Features, get_features
from malt_ref.graph import Sentence
from malt_ref.model.defaults import features_for
from malt_ref.support.errors import MaltError, unknown, warn
from malt_ref.systems import get_system
from malt_ref.teaching.definitions import definitions
from malt_ref.teaching.worksheets.exercises import KINDS, Course, Exercise, Part, Verbatim
from malt_ref.wellformed import is_tree, nonprojective_arcs

TREES = ("any", "projective", "non-projective")
MIN_WORDS, MAX_WORDS = 4, 10
MOST_STUDENTS = 2_000


class Worksheet(NamedTuple):
    """One student's exercises, each with the number of its sentence in the treebank.

    `preface` is printed before the exercises, and defines the moves.
    """

    student: str | None
    exercises: list[tuple[int, Exercise]]
    preface: Sequence[Part] = ()


def worksheets(
    sentences: Iterable[Sentence],
    system: object = "arc-eager",
    root: str | None = None,
    *,
    students: int | Sequence[str] | None = None,
    kinds: Sequence[str] | None = None,
    min_words: int | None = None,
    max_words: int | None = None,
    trees: str = "any",
    features: Features | None = None,
    seed: int = 1,
) -> list[Worksheet]:
    """Return a worksheet for each student, with exercises made from the treebank's sentences.

    `students` is a number or a list of names. A sentence is used twice only when no unused sentence
    is suitable. Sheets are made in order, so adding a student at the end does not change the other
    sheets.
    """
    chosen = get_system(system, root)
    course = Course(chosen, get_features(features or features_for(chosen.name)))
    names = student_names(students)
    allowed = allowed_sentences(sentences, min_words, max_words, trees)
    Random(f"deck {seed}").shuffle(allowed)

    wanted, candidates = possible_kinds(kinds, [t for _, t in allowed], course, trees), {}
    for kind in wanted:
        suitable = ((number, tree) for number, tree in allowed if KINDS[kind].suits(tree, course))
        candidates[kind] = dict(islice(suitable, len(kinds or KINDS) * len(names)))

    preface, sheets, uses = preface_of(wanted, course), [], Counter[int]()
    for place, name in enumerate(names):
        numbers: dict[int, int] = {}
        # Few trees are suitable for `lift`, so its sentence is chosen first.
        for slot, kind in sorted(enumerate(wanted), key=lambda pair: pair[1] != "lift"):
            numbers[slot] = min(candidates[kind], key=lambda k: (k in numbers.values(), uses[k]))
            uses[numbers[slot]] += 1
        exercises = []
        for slot, kind in enumerate(wanted):
            random, gold = Random(f"{seed} {place} {slot}"), candidates[kind][numbers[slot]]
            exercises.append((numbers[slot], KINDS[kind].make(gold, course, random)))
        sheets.append(Worksheet(name, exercises, preface))
    if repeats := uses.total() - len(uses):
        warn(
            f"there are too few suitable sentences, so {repeats} of the {uses.total()} exercises "
            "repeat a sentence; widen --min-words and --max-words, or use a larger treebank"
        )
    return sheets


def student_names(students: int | Sequence[str] | None) -> Sequence[str | None]:
    """Return the name to put on each sheet. With no students, there is one sheet, named None."""
    if students is None:
        return [None]
    if not 1 <= (students if isinstance(students, int) else len(students)) <= MOST_STUDENTS:
        raise MaltError(f"the number of students must be from 1 to {MOST_STUDENTS:,}")
    if isinstance(students, int):
        return [f"student {number}" for number in range(1, students + 1)]
    return [students] if isinstance(students, str) else students


def possible_kinds(
    asked: Sequence[str] | None, sentences: Sequence[Sentence], course: Course, trees: str
) -> list[str]:
    """Return the kinds of exercise that the user asked for, or else all that have a sentence.

    `trees` is the user's choice of trees, such as "projective".
    """
    possible = []
    for kind in asked or KINDS:
        if kind not in KINDS:
            raise unknown("kind of exercise", kind, KINDS)
        if any(KINDS[kind].suits(tree, course) for tree in sentences):
            possible.append(kind)
        else:
            _report_unsuitable(kind, asked, trees)
    if not possible:
        raise MaltError(
            "no kind of exercise can be made from these sentences; allow other sentence lengths "
            "with --min-words and --max-words"
        )
    return possible


def preface_of(kinds: Iterable[str], course: Course) -> list[Part]:
    """Return the definitions of the moves, or [] if none of these kinds of exercise needs them."""
    if not any(KINDS[kind].has_moves for kind in kinds):
        return []
    introduction, moves, description = definitions(course.system)
    return [introduction, moves, *map(Verbatim, filter(None, [description]))]


def allowed_sentences(
    sentences: Iterable[Sentence], min_words: int | None, max_words: int | None, trees: str
) -> list[tuple[int, Sentence]]:
    """Return (number in the treebank, sentence) for each sentence that may be used in exercises.

    It must be a tree of `min_words` to `max_words` words. `trees` is "any", "projective" or
    "non-projective". A repeated sentence is returned only once.
    """
    least = min(MIN_WORDS, max_words or MIN_WORDS) if min_words is None else min_words
    most = max(MAX_WORDS, least + MAX_WORDS - MIN_WORDS) if max_words is None else max_words
    if trees not in TREES:
        raise unknown("choice of trees", trees, TREES)
    if least > most:
        raise MaltError(f"--min-words {least} is more than --max-words {most}; change one of them")
    allowed: dict[str, tuple[int, Sentence]] = {}
    for number, sentence in enumerate(sentences, 1):
        if least <= len(sentence) <= most and is_tree(sentence):
            shape = "non-projective" if nonprojective_arcs(sentence.graph) else "projective"
            if trees in ("any", shape):
                allowed.setdefault(str(sentence), (number, sentence))
    if not allowed:
        which = "" if trees == "any" else f"{trees} "
        raise MaltError(
            f"there is no well-formed {which}tree of {least} to {most} words; "
            "allow more lengths with --min-words and --max-words, or use another treebank"
        )
    return list(allowed.values())


def _report_unsuitable(kind: str, asked: Sequence[str] | None, trees: str) -> None:
    """Report that no sentence is suitable for this kind of exercise.

    Raise an error if the user asked for particular kinds (`asked`). Otherwise only warn. The
    exercise `lift` needs a non-projective tree, so it gets no warning if `trees` is "projective".
    """
    cause = f"the exercise {kind!r} needs {KINDS[kind].needs}, but no selected sentence is suitable"
    if asked:
        remedy = "change --min-words, --max-words or --trees, or remove the exercise from --kinds"
        raise MaltError(f"{cause}; {remedy}")
    if (kind, trees) != ("lift", "projective"):
        warn(f"{cause}, so this exercise is left out")

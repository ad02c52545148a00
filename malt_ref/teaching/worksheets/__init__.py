"""Dealing a treebank's sentences out to students, as worksheets."""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

from malt_ref.features import Features, get_features
from malt_ref.graph import Sentence
from malt_ref.model.defaults import features_for
from malt_ref.support.errors import MaltError, MaltWarning, unknown
from malt_ref.systems import get_system
from malt_ref.teaching.definitions import definitions
from malt_ref.teaching.worksheets.exercises import KINDS, Course, Exercise, Part, Verbatim
from malt_ref.wellformed import is_tree, nonprojective_arcs

TREES = ("any", "projective", "non-projective")
MIN_WORDS, MAX_WORDS = 4, 10
MOST_STUDENTS = 2_000


class Worksheet(NamedTuple):
    """One student's exercises, each with the number of its sentence in the treebank."""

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
    """A sheet for each student. No sentence is dealt twice while one that suits is left.

    Sheets are dealt in turn, so a student who is added at the end changes no one else's.
    """
    chosen = get_system(system, root)
    course = Course(chosen, get_features(features or features_for(chosen.name, "knn")))
    names = _names(students)
    least = min(MIN_WORDS, max_words or MIN_WORDS) if min_words is None else min_words
    most = max(MAX_WORDS, least + MAX_WORDS - MIN_WORDS) if max_words is None else max_words
    deck = _deck(sentences, least, most, trees)
    Random(f"deck {seed}").shuffle(deck)

    wanted, hands = list(kinds or KINDS), {}
    for kind in wanted:
        if kind not in KINDS:
            raise unknown("kind of exercise", kind, KINDS)
        suitable = (card for card in deck if KINDS[kind].suits(card[1], course))
        hands[kind] = dict(islice(suitable, len(wanted) * len(names)))
    wanted = [kind for kind in wanted if hands[kind] or _do_without(kind, kinds, trees)]
    if not wanted:
        raise MaltError("no kind of exercise suits these sentences; allow other lengths")

    preface: list[Part] = []
    if any(KINDS[kind].has_moves for kind in wanted):
        said, moves, account = definitions(chosen)
        preface = [said, moves, *map(Verbatim, filter(None, [account]))]
    sheets, dealt = [], Counter[int]()
    for place, name in enumerate(names):
        numbers: dict[int, int] = {}
        # Few trees suit `lift`, so it draws first.
        for slot, kind in sorted(enumerate(wanted), key=lambda pair: pair[1] != "lift"):
            numbers[slot] = min(hands[kind], key=lambda k: (k in numbers.values(), dealt[k]))
            dealt[numbers[slot]] += 1
        exercises = []
        for slot, kind in enumerate(wanted):
            chance, gold = Random(f"{seed} {place} {slot}"), hands[kind][numbers[slot]]
            exercises.append((numbers[slot], KINDS[kind].make(gold, course, chance)))
        sheets.append(Worksheet(name, exercises, preface))
    if again := dealt.total() - len(dealt):
        _warn(
            f"too few sentences suit, so {again} of the {dealt.total()} exercises repeat one; "
            "allow other lengths, or take a larger treebank"
        )
    return sheets


def _names(students: int | Sequence[str] | None) -> Sequence[str | None]:
    if students is None:
        return [None]
    if not 1 <= (students if isinstance(students, int) else len(students)) <= MOST_STUDENTS:
        raise MaltError(f"give from 1 to {MOST_STUDENTS:,} students")
    if isinstance(students, int):
        return [f"student {number}" for number in range(1, students + 1)]
    return [students] if isinstance(students, str) else students


def _deck(
    sentences: Iterable[Sentence], least: int, most: int, trees: str
) -> list[tuple[int, Sentence]]:
    """The distinct sentences that the teacher allows, with their numbers."""
    if trees not in TREES:
        raise unknown("choice of trees", trees, TREES)
    if least > most:
        raise MaltError(f"--min-words {least} is more than --max-words {most}")
    deck: dict[str, tuple[int, Sentence]] = {}
    for number, sentence in enumerate(sentences, 1):
        if least <= len(sentence) <= most and is_tree(sentence):
            shape = "non-projective" if nonprojective_arcs(sentence.graph) else "projective"
            if trees in ("any", shape):
                deck.setdefault(str(sentence), (number, sentence))
    if not deck:
        which = "" if trees == "any" else f"{trees} "
        raise MaltError(
            f"there is no well-formed {which}tree of {least} to {most} words; "
            "widen --min-words and --max-words, or take another treebank"
        )
    return list(deck.values())


def _do_without(kind: str, asked: Sequence[str] | None, trees: str) -> bool:
    """A kind that no sentence suits is left out, unless it was asked for by name."""
    said = f"the exercise {kind!r} needs {KINDS[kind].needs}, and no chosen sentence is one"
    if asked:
        raise MaltError(f"{said}; allow other lengths or trees, or leave it out of --kinds")
    if (kind, trees) != ("lift", "projective"):
        _warn(f"{said}, so it is left out")
    return False


def _warn(said: str) -> None:
    warnings.warn(said, MaltWarning, stacklevel=3)

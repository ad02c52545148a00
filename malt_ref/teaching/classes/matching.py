"""Give each student on a roster the files that have that student's whole name or id.

Case, accents, the order of a name's words, and the signs between them make no difference.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.checker.wording import listed
from malt_ref.teaching.classes.files import Entry, File, HandIn, own_files
from malt_ref.teaching.classes.names import Vocabulary, joined, words
from malt_ref.teaching.classes.platforms import MOODLE
from malt_ref.teaching.classes.roster import Person, Roster

LONGEST_NAME = 12  # words
OTHER_NAME = "handed in under the name "
Wrappers = Collection[tuple[str, ...]]  # the `parts` of some folders


class Match(NamedTuple):
    """A file or folder whose name has a student's name or id in it.

    `extra` are its other words that could be part of someone's name. `is_short` says whether the
    student's name or id is so short that it could be there by chance.
    """

    entry: Entry
    extra: list[str]
    is_short: bool


class Matcher:
    """Collects the hand-ins of the students on a roster. A student is an index in `people`."""

    def __init__(self, roster: Roster, vocabulary: Vocabulary) -> None:
        self.people, self.vocabulary = roster.people, vocabulary
        self.by_name: dict[str, set[int]] = defaultdict(set)
        self.by_id: dict[str, set[int]] = defaultdict(set)
        self.by_group: dict[str, set[int]] = defaultdict(set)
        for student, person in enumerate(self.people):
            for order in _orders(words(person.name)):
                self.by_name[joined(order)].add(student)
            for id in person.ids:
                for text in id, id.partition("@")[0]:
                    self.by_id[joined(words(text))].add(student)
            self.by_group[joined(words(person.group))].add(student)
        for index in self.by_name, self.by_id, self.by_group:
            index.pop("", None)
        self.participants = {p.participant: k for k, p in enumerate(self.people) if p.participant}
        self.found: dict[int, HandIn] = {}

    def hand_ins(
        self, named: Sequence[HandIn], rest: list[File], wrappers: Wrappers
    ) -> list[HandIn]:
        """Return one hand-in for each student, in the roster's order. An absent one has no files.

        A platform or a layout has named the hand-ins in `named`. `rest` holds the other files.
        `wrappers` are the folders around the named hand-ins, which are not one student's.
        """
        for hand_in in named:
            self._add(hand_in)
        self._add_files(Entry((), rest), wrappers)
        absent = HandIn("", "", "", [])
        given = ((person, self.found.get(k, absent)) for k, person in enumerate(self.people))
        return [own._replace(student=p.name, id=p.id or own.id) for p, own in given]

    def _add(self, hand_in: HandIn) -> None:
        """Give a hand-in that a platform or a layout has named to its student, if there is one.

        A group's hand-in goes to each of its members, if the roster has a column of groups.
        """
        name = joined(words(hand_in.student))
        if members := self.by_group.get(name):
            for member in members:
                self._give(member, hand_in, f"the work of the group {hand_in.student}")
            return
        named = self.by_name.get(name, set()) | self.by_id.get(name, set())
        if not named and hand_in.platform in ("", MOODLE):  # Moodle may add the name of a group
            inside, span = self._fitting(hand_in.student)
            named = inside if span[1:] or not hand_in.platform else set()
        if hand_in.platform == MOODLE:  # its number is no student's id, outside the worksheet
            numbered = {self.participants[hand_in.id]} if hand_in.id in self.participants else set()
        else:
            numbered = self.by_id.get(joined(words(hand_in.id)), set())
        if fitting := (named & numbered) or (named | numbered):
            student = self._only(fitting, hand_in.place)
            exact = student in self.by_name.get(name, ()) or student in self.by_id.get(name, ())
            anonymous = self.people[student].name in self.people[student].ids
            self._give(student, hand_in, "" if exact or anonymous else OTHER_NAME + hand_in.student)

    def _add_files(self, top: Entry, wrappers: Wrappers) -> None:
        """Give each file or folder below `top` to the student whose name or id is in its name."""
        matches = defaultdict(list)
        for student, match in self._matches(top, wrappers):
            matches[student].append(match)
        # A word that several students use, such as the course's name, is not part of a name.
        users = Counter(w for own in matches.values() for w in {w for m in own for w in m.extra})
        for student, own in matches.items():
            own = [m._replace(extra=[word for word in m.extra if users[word] == 1]) for m in own]
            self._add_matches(student, own)

    def _add_matches(self, student: int, own: list[Match]) -> None:
        """Give a student the files and folders that match. Raise an error if they may be others'.

        If one with code has just the student's name, code under a longer name is not theirs.
        """
        if any(match.entry.has_code and not match.extra for match in own):
            own = [match for match in own if not (match.entry.has_code and match.extra)]
        first, *others = [match for match in own if match.entry.has_code] or own[:1]
        if first.extra and first.is_short:
            raise MaltError(
                f"this may be the work of {self.people[student].name}, or of someone who is not on "
                "the roster; rename it, add that person, or say where a student's name is with "
                "--layout",
                Place(first.entry.shown),
            )
        for other in others:
            a, b = first.entry, other.entry
            two_folders = a.is_folder and b.is_folder and a.stem != b.stem
            if two_folders or a.parts[:-1] != b.parts[:-1] or first.extra != other.extra:
                raise self._twice(student, a.shown, b.shown)
        hand_in = HandIn("", "", first.entry.shown, own_files(match.entry for match in own))
        self._give(student, hand_in, OTHER_NAME + first.entry.stem if first.extra else "")

    def _matches(self, folder: Entry, wrappers: Wrappers) -> Iterator[tuple[int, Match]]:
        """Yield the outermost entries that have a student's name or id, each with that student."""
        for entry in folder.entries():
            fitting, span = self._fitting(entry.stem)
            inside = self._named_inside(entry) if fitting else set()
            # A folder with the work of several other students has this student's name by chance.
            if not fitting or entry.parts in wrappers or len(inside - fitting) > 1:
                yield from self._matches(entry, wrappers)
                continue
            student = self._only(fitting | inside, entry.shown)
            others = (word for word in words(entry.stem) if word not in span)
            extra = [w for w in others if w.isalpha() and not self.vocabulary.is_common(w)]
            key = joined(span)
            one_word = key in self.by_id or len(words(self.people[student].name)) == 1
            yield student, Match(entry, extra, one_word and (key.isalpha() or len(key) < 4))

    def _named_inside(self, folder: Entry) -> set[int]:
        """Return the students who are named in the paths of the code files inside a folder."""
        code = (file for file in folder.files if file.is_code)
        found = (self._fitting(name) for file in code for name in file.parts[len(folder.parts) :])
        by_chance = re.compile(r"\d{,3}").fullmatch  # a short number, as in hw_3.py
        return {k for students, span in found if not by_chance(joined(span)) for k in students}

    def _fitting(self, name: str) -> tuple[set[int], tuple[str, ...]]:
        """Return the students whose whole name or id is in a name, and the words that matched.

        A match inside a longer one does not count. If two students have the same name, an id
        chooses between them.
        """
        every, spans = words(name), {}
        for start, end in combinations(range(len(every) + 1), 2):
            key = joined(every[start:end]) if end - start <= LONGEST_NAME else ""
            if students := self.by_name.get(key, set()) | self.by_id.get(key, set()):
                spans[start, end] = students
        longest = {
            (start, end): students
            for (start, end), students in spans.items()
            if sum(a <= start and end <= b for a, b in spans) == 1
        }
        if not longest:
            return set(), ()
        fitting = set.intersection(*longest.values()) or set.union(*longest.values())
        return fitting, tuple(word for start, end in longest for word in every[start:end])

    def _only(self, fitting: set[int], place: str) -> int:
        """Return the one student that a file fits. Raise an error if it fits several."""
        if len(fitting) == 1:
            return min(fitting)
        names = listed(_described(self.people[student]) for student in sorted(fitting))
        remedy = "rename it to one student's id, or say where a student's name is with --layout"
        raise MaltError(f"this fits {names}; {remedy}", Place(place))

    def _give(self, student: int, hand_in: HandIn, note: str) -> None:
        if student in self.found:
            raise self._twice(student, self.found[student].place, hand_in.place)
        self.found[student] = hand_in._replace(notes=[*filter(None, [note]), *hand_in.notes])

    def _twice(self, student: int, first: str, second: str) -> MaltError:
        return MaltError(
            f"both this and {first} fit {_described(self.people[student])}; if they belong to two "
            "students, put both on the roster with their ids, and otherwise remove one of them",
            Place(second),
        )


def _described(person: Person) -> str:
    return f"{person.name} ({person.id})" if person.id not in ("", person.name) else person.name


def _orders(name: tuple[str, ...]) -> Sequence[tuple[str, ...]]:
    """Return the orders in which a name's words may be written. For a long name: its rotations."""
    if len(name) <= 5:
        return list(permutations(name))
    return [name[k:] + name[:k] for k in range(len(name))]

"""Split a name into words, and tell the words that may name a person from those that cannot."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby

# Words that describe a piece of course work or a file, and so do not say whose it is.
COMMON_WORDS = """
    answer answers arc assign assignment attempt backup brief class code copy course data debug
    description doc docs download downloads draft eager ex example examples exercise extra feedback
    fig figure figures file files final fixed functions gradebook grader grades grading handin
    handout handouts helper helpers homework hw images img index info init instructions lab late lib
    licence license list log main makefile malt marks metadata my new notebook note notes of old
    out output parser parsing part picture plot plots project ps pset py python questions readme ref
    report requirements resubmission results roster rubric run scratch screenshot script setup
    sol solution solutions source src starter students submission submissions syllabus task temp
    template test tests tmp todo tools try untitled update updated util utils v version week work
    writeup
"""
# Letters whose accent Unicode does not treat as a separate character.
PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Return the words of a name, in lower case and without accents.

    >>> words("Sørensen, José"), words("hw3_AnnLee (1)")
    (('sorensen', 'jose'), ('hw3', 'ann', 'lee', '1'))
    """
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    plain = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", bare).casefold().translate(PLAIN_LETTERS)
    runs = groupby(plain, lambda character: unicodedata.category(character)[0] in "LMN")
    return tuple("".join(run) for is_word, run in runs if is_word)


def joined(some_words: tuple[str, ...]) -> str:
    """Return words as one string, so that "Ann Lee" and "annlee" are equal. Numbers stay apart.

    >>> joined(("ann", "lee")), joined(("student", "1", "2"))
    ('annlee', 'student1 2')
    """
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(some_words))


class Vocabulary:
    """Knows the words that cannot be a student's name: common ones, and the assignment's name."""

    def __init__(self, assignment: str) -> None:
        self.assignment = words(assignment)
        self.common = {*COMMON_WORDS.split(), *self.assignment}

    def is_common(self, word: str) -> bool:
        """Return whether this is a common word, with or without a short number, as in "hw3"."""
        return word in self.common or re.sub(r"\d{1,2}$", "", word) in self.common

    def person(self, name: str, owner: str = "") -> tuple[str, ...]:
        """Return the words that may say whose file this is, or () if there are none.

        The words of `owner`, the folder that holds the file, do not count. A short number counts
        only if it stands alone or beside other such words.

        >>> person = Vocabulary("oracle").person
        >>> person("oracle_ann_v2"), person("hw 3"), person("3"), person("ann-2", owner="Ann Lee")
        (('ann',), (), ('3',), ())
        """
        every = words(re.sub(r" ?\(\d+\)$", "", name))  # a browser numbers a second download
        own = {*words(owner), joined(words(owner))}
        left = tuple(word for word in every if not self.is_common(word) and word not in own)
        only_short_numbers = all(word.isdigit() and len(word) < 3 for word in left)
        return () if only_short_numbers and left != every else left

    def names_assignment(self, name: str, owner: str = "") -> bool:
        """Return whether a name is the assignment's, perhaps with common words or the owner's."""
        every = set(words(name))
        return (
            every >= set(self.assignment) and "test" not in every and not self.person(name, owner)
        )

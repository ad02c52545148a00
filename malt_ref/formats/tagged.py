"""Read tagged text: `The/DT cat/NN` or `The_DT cat_NN`, with a sentence or a word on each line."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from malt_ref.formats.tables.evidence import OTHER_TAG, UNIVERSAL_TAG, most
from malt_ref.graph import Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, Place

_KNOWN_TAG = re.compile(f"(?i){UNIVERSAL_TAG}|{OTHER_TAG}")
_TAG = re.compile(r"[^,;]{1,40}|[,;]")  # with a comma inside, it is the rest of a table's row


def joiner_of(sample: list[str]) -> str | None:
    """Return the character between words and their tags, "/" or "_", or None if there are no tags.

    >>> joiner_of(["1/2/CD cup/NN"]), joiner_of(["cup_NN"]), joiner_of(["he/she and/or"])
    ('/', '_', None)
    """
    tokens = [token for line in sample for token in line.split()]
    for joiner in "/_":
        pairs = [token.rpartition(joiner)[::2] for token in tokens]
        if most((form and _TAG.fullmatch(tag) and "://" not in form for form, tag in pairs), 0.75):
            if most(joiner in form for form, _ in pairs) and len(pairs) > 2:
                continue  # paths, or names such as MAX_LINE_BYTES
            tags = [tag for form, tag in pairs if form and any(map(str.isalpha, tag))]
            known = most(map(_KNOWN_TAG.fullmatch, tags), 0.4)
            short = len(tags) > 2 and all(len(tag) < 3 and tag.isascii() for tag in tags)
            if known or short or (len(tags) > 1 and most((t[:2].isupper() for t in tags), 0.9)):
                return joiner
    return None


def is_certain(sample: list[str]) -> bool:
    """Return whether text that `joiner_of` accepts cannot be a list of codes, such as `file_A`.

    It cannot if we know its tags, if a tag occurs twice, or if its lines have ordinary words.
    """
    joiner = joiner_of(sample) or "/"
    forms, _, tags = zip(*(token.rpartition(joiner) for line in sample for token in line.split()))
    words = len(forms) > len(sample) and most(
        form.isalpha() and not form.isupper() for form in forms
    )
    return words or len(set(tags)) < len(tags) or most(map(_KNOWN_TAG.fullmatch, tags), 0.4)


def read(lines: Iterable[str], file: str, sample: list[str]) -> Iterator[Sentence]:
    """Yield the sentences of tagged text.

    `sample` holds the first lines. They show which character comes before a tag, whether the tags
    are UPOS or XPOS, and whether a line holds a sentence or one word.
    """
    joiner = joiner_of(sample) or "/"
    tags = [token.rpartition(joiner)[2] for line in sample for token in line.split()]
    column = "upos" if most((re.fullmatch(UNIVERSAL_TAG, tag) for tag in tags), 0.75) else "xpos"
    word_per_line = all(len(line.split()) < 2 for line in sample)

    def word(token: str, number: int) -> Word:
        form, _, tag = token.rpartition(joiner)
        if not (form and tag):
            cause = (
                f"{token[:40]!r} has no tag, unlike the other words; write it as word{joiner}TAG"
            )
            raise MaltError(f"{cause}, or give --from text", Place(file, number))
        return Word(form, upos=tag) if column == "upos" else Word(form, xpos=tag)

    def sentence_key(pair: tuple[int, str]) -> int | None:
        return None if not pair[1].strip() else 0 if word_per_line else pair[0]

    for which, group in groupby(enumerate(lines, 1), sentence_key):
        if which is not None:
            block = list(islice(group, limits.WORDS.value + 1))
            words = tuple(word(token, number) for number, line in block for token in line.split())
            yield Sentence(words, (), "tagged", column, Place(file, block[0][0]))

r"""Find the code points that a reader sees as one character, which no tokeniser may cut apart.

Examples are a letter with its accents, a flag, an emoji with a skin tone, and a Hindi conjunct. The
rules are a short form of Unicode's rules for grapheme clusters (Unicode Standard Annex 29).

>>> sorted(joins("Cafe\u0301 \U0001f1f8\U0001f1ea"))
[4, 7]
"""

import re
from functools import lru_cache
from unicodedata import category

VIRAMAS = "\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d\u1039\u17d2"  # each joins two consonants
# These attach to the character before, as marks do: vowels of Thai, Lao and decomposed Korean, the
# zero-width non-joiner, voicing marks of Japanese, skin tones, and the letters of regional flags.
LIKE_MARKS = re.compile(
    "[\u0e33\u0eb3\u1160-\u11ff\ud7b0-\ud7ff\u200c\uff9e\uff9f"
    "\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]"
)
# A character of several code points. Each code point is written as its `_kind`.
CHARACTER = re.compile(r"(?:ff|p(?:[mv]*jp)+|c(?:[mj]*v[mjv]*c)+)[mjv]*|[^s][mjv]+")


def joins(text: str) -> set[int]:
    """Return the indices of the code points that continue the character before them."""
    kinds = {} if text.isascii() else {ord(c): _kind(c) for c in set(text)}
    if set(kinds.values()).isdisjoint("mjvf"):
        return set()
    found = CHARACTER.finditer(text.translate(kinds))
    return {k for character in found for k in range(character.start() + 1, character.end())}


@lru_cache(maxsize=20_000)
def _kind(c: str) -> str:
    """Return a letter for the part that a code point can play in a character.

    The letters mean mark, joiner, virama, half of a flag, picture, consonant, space, and x for any
    other.
    """
    if c in VIRAMAS:
        return "v"
    if c == "\u200d":
        return "j"
    if category(c).startswith("M") or LIKE_MARKS.match(c):
        return "m"
    if "\U0001f1e6" <= c <= "\U0001f1ff":
        return "f"
    # An emoji that is newer than this Python has the category Cn.
    return (
        "s" if c.isspace() else {"So": "p", "Sm": "p", "Cn": "p", "Lo": "c"}.get(category(c), "x")
    )

"""Keep right-to-left words in the correct order when they are shown among brackets and arrows.

Unicode's bidirectional algorithm treats neighbouring Hebrew or Arabic words as one phrase, and
reverses that phrase with everything inside it. So `[a b]` would show b first, and `a → b` would
show an arc from b. An *isolate*, which is a pair of invisible characters around a word, keeps the
word in its place.
"""

import re
import unicodedata
from collections.abc import Iterable

DIRECTIONS = ("auto", "ltr", "rtl")
LRI, RLI, FSI, PDI = "\u2066\u2067\u2068\u2069"  # three ways to open an isolate, and its end

# These blocks include the Arabic digits, since two such numbers change places just as words do.
RIGHT_TO_LEFT = re.compile(
    "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
_WORD = re.compile(f"[{LRI}{RLI}{FSI}][^{PDI}\n]*{PDI}|[^\\s()\\[\\]&|,:=+→←…{LRI}-{PDI}]+")


def isolated(text: str) -> str:
    r"""Return the text with Unicode's isolate characters around each right-to-left word.

    These invisible characters stop the word from changing the order of the text around it. A word
    that has them already is left as it is.

    >>> ascii(isolated("[ROOT(0) \u05d0(1)]"))
    "'[ROOT(0) \\u2068\\u05d0\\u2069(1)]'"
    """

    def word(found: re.Match[str]) -> str:
        bare = not found[0].endswith(PDI) and RIGHT_TO_LEFT.search(found[0])
        return f"{FSI}{found[0]}{PDI}" if bare else found[0]

    return _WORD.sub(word, text) if RIGHT_TO_LEFT.search(text) else text


def isolated_sentence(text: str, rtl: bool | None = None) -> str:
    """Wrap a whole sentence in one Unicode isolate, so that it is shown in its reading direction.

    `rtl` says whether that is right to left; by default the words decide. Text with no
    right-to-left characters is returned unchanged.
    """
    if not RIGHT_TO_LEFT.search(text):
        return text
    return f"{RLI if (is_right_to_left(text.split()) if rtl is None else rtl) else LRI}{text}{PDI}"


def is_right_to_left(words: Iterable[str]) -> bool:
    """Return whether more of the words are written right to left than left to right."""
    kinds = (map(unicodedata.bidirectional, word) for word in words)
    firsts = [next((kind for kind in word if kind in ("L", "R", "AL")), None) for word in kinds]
    return firsts.count("R") + firsts.count("AL") > firsts.count("L")

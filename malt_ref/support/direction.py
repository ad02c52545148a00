"""Right-to-left scripts, among brackets and arrows that run from left to right.

Unicode's bidirectional algorithm takes neighbouring Hebrew or Arabic words for one phrase, and
reverses it with all that stands between them. So `[a b]` would show b first, and `a → b` an arc
from b. An *isolate* around each word keeps it in its place.
"""

import re
import unicodedata
from collections.abc import Iterable

DIRECTIONS = ("auto", "ltr", "rtl")
LRI, RLI, FSI, PDI = "\u2066\u2067\u2068\u2069"  # three ways to open an isolate, and its end

# Arabic digits are in these blocks too, and two numbers in them change places just as words do.
RIGHT_TO_LEFT = re.compile(
    "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
_WORD = re.compile(f"[{LRI}{RLI}{FSI}][^{PDI}\n]*{PDI}|[^\\s()\\[\\]&|,:=+→←…{LRI}-{PDI}]+")


def isolated(text: str) -> str:
    r"""The text, with an isolate around each right-to-left word that has none.

    >>> ascii(isolated("[ROOT(0) \u05d0(1)]"))
    "'[ROOT(0) \\u2068\\u05d0\\u2069(1)]'"
    """

    def word(found: re.Match[str]) -> str:
        bare = not found[0].endswith(PDI) and RIGHT_TO_LEFT.search(found[0])
        return f"{FSI}{found[0]}{PDI}" if bare else found[0]

    return _WORD.sub(word, text) if RIGHT_TO_LEFT.search(text) else text


def running(text: str, rtl: bool | None = None) -> str:
    """A sentence that is to be read as one, in its own direction."""
    if not RIGHT_TO_LEFT.search(text):
        return text
    return f"{RLI if (runs_leftwards(text.split()) if rtl is None else rtl) else LRI}{text}{PDI}"


def runs_leftwards(words: Iterable[str]) -> bool:
    """Whether most of the words that have a direction run from right to left."""
    kinds = (map(unicodedata.bidirectional, word) for word in words)
    firsts = [next((kind for kind in word if kind in ("L", "R", "AL")), None) for word in kinds]
    return firsts.count("R") + firsts.count("AL") > firsts.count("L")

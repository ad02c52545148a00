"""Explain differences between a parse and the gold that are hard to see."""

import unicodedata
import warnings
from os.path import commonprefix

from malt_ref.support.errors import MaltWarning
from malt_ref.text.normal import NORMAL


def difference(parsed: str, gold: str) -> str:
    """Return a remark on how two different words differ, or "" if anyone can see that.

    >>> print(difference("n’t", "n't"))
    ; the parse has U+2019 (right single quotation mark) where the gold has U+0027 (apostrophe)
    >>> difference("cat", "cot")
    ''
    """
    if unicodedata.normalize("NFC", parsed[:200]) == unicodedata.normalize("NFC", gold[:200]):
        is_composed = unicodedata.is_normalized("NFC", gold)
        side, other = ("parse", "gold") if is_composed else ("gold", "parse")
        return (
            f"; they look the same, but the {side} has accents as separate characters (Unicode's "
            f"NFD), which the {other} does not (NFC)"
        )
    k = len(commonprefix([parsed, gold]))  # noqa: RUF071
    a, b = parsed[k : k + 1], gold[k : k + 1]
    if (a + b).isascii() and NORMAL.text(parsed) != NORMAL.text(gold):
        return ""
    return f"; the parse has {_named(a)} where the gold has {_named(b)}"


def _named(character: str) -> str:
    if not character:
        return "nothing"
    return f"U+{ord(character):04X} ({unicodedata.name(character, 'no name').lower()})"


def warn_of_case(gold: set[str], parsed: set[str]) -> None:
    """Warn about labels that differ only in upper and lower case, such as `ROOT` and `root`."""
    pairs = [
        f"{ours} in the parse and {theirs} in the gold"
        for ours in sorted(parsed - gold)
        for theirs in sorted(gold)
        if ours.casefold() == theirs.casefold()
    ]
    if pairs:
        listed = "; ".join(pairs[:3]) + ("; …" if pairs[3:] else "")
        message = (
            f"some labels differ only in case, and so count as wrong ({listed}); to count them as "
            "right, rename them with --label-map FILE"
        )
        warnings.warn(message, MaltWarning, stacklevel=2)

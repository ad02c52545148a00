"""Prepares the user's text for display: escapes unsafe characters, measures it, and wraps it."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate

from malt_ref.support.direction import isolated

# Control characters, line breaks, characters that are invalid in UTF-8 or XML, and characters that
# would change the direction of the rest of a line.
_UNSAFE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\ud800-\udfff\ufffe\uffff]"
    r"|[\u2066-\u2068](?![^\u2066-\u2069]*\u2069)"
)

# The widths, in ems, of characters that are unusually narrow or wide.
_EMS = {
    **dict.fromkeys("ijlI.,:;'’‘ ", 0.33),
    **dict.fromkeys('frtJ!|()[]-/\\"', 0.44),
    **dict.fromkeys("mwMW%@…—æœÆŒжмфшщыюЖМФШЩЫЮ", 1.05),
    **dict.fromkeys("#&+<=>^~×≠↑→←", 0.85),
}
_ALPHABETS = ("LATIN", "GREEK", "CYRILLIC", "HEBREW", "ARABIC", "ARMENIAN", "THAI")


def shown(text: str) -> str:
    r"""Return the text with control characters and other unsafe ones replaced by escapes.

    >>> print(shown("a\tb\x1b[2J"))
    a\tb\x1b[2J
    """
    return _UNSAFE.sub(lambda unsafe: ascii(unsafe[0])[1:-1], text)


def joined(lines: Iterable[str]) -> str:
    """Join lines with newlines, and make the user's words in them safe to print.

    Control characters are escaped. Right-to-left words are wrapped in Unicode isolates, so that
    they do not reorder the text around them, such as "head → dependent".
    """
    return isolated("\n".join(map(shown, lines)))


def width(text: str) -> int:
    """Return the number of terminal columns that the text takes.

    >>> width("news"), width("新闻"), width("e\N{COMBINING ACUTE ACCENT}")
    (4, 4, 1)
    """
    return len(text) if text.isascii() else sum(map(_cells, text))


@lru_cache(maxsize=4096)
def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def text_width(text: str, size: float) -> float:
    """Estimate the width of the text at a font size, assuming the widest of the common fonts.

    >>> text_width("ill", 10) < text_width("新闻", 10) < text_width("mmm", 10)
    True
    """
    return size * sum(map(_ems, unicodedata.normalize("NFC", text)))


@lru_cache(maxsize=4096)
def _ems(character: str) -> float:
    """Estimate the width of a character in ems, that is, as a multiple of the font size."""
    base, category = unicodedata.normalize("NFD", character)[0], unicodedata.category(character)
    if category in ("Mn", "Me", "Cf"):
        return 0
    if base in _EMS:
        return _EMS[base]
    if base.isascii() or unicodedata.name(base, "").startswith(_ALPHABETS):
        return 0.79 if base.isupper() else 0.65
    return 1.3 if category == "So" else 1.0  # emoji are wider than ideographs


def clipped(text: str, room: int) -> str:
    """Return the text, shortened with "…" if it is wider than `room` terminal columns.

    >>> clipped("dependency", 6), clipped("新闻报道", 6)
    ('depen…', '新闻…')
    """
    return text if width(text) <= room else _split_at_width(text, room - 1)[0] + "…"


def wrapped(words: Iterable[str], room: int) -> list[str]:
    """Wrap words into lines at most `room` columns wide. Only a word wider than that is split.

    >>> wrapped("to be or nonprojective".split(), 8)
    ['to be or', 'nonproje', 'ctive']
    """
    lines: list[str] = []
    for word in words:
        if lines and width(lines[-1]) + 1 + width(word) <= room:
            lines[-1] += " " + word
            continue
        while width(word) > room and len(word) > 1:
            start, word = _split_at_width(word, room)
            lines.append(start)
        lines.append(word)
    return lines or [""]


def _split_at_width(text: str, room: int) -> tuple[str, str]:
    """Split the text into the start that fits in `room` columns, and the rest.

    The start always has at least one character.
    """
    fits = max(1, sum(used <= room for used in accumulate(map(_cells, text))))
    return text[:fits], text[fits:]

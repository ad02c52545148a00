"""Read moves written in the many notations of courses, textbooks and other parsers.

>>> from malt_ref.systems import get_system
>>> print(*read_moves("shift, Left-Arc(amod); S LEFTARC,nsubj 5. ra.root", get_system("arc-eager")))
SH LA+amod SH LA+nsubj RA+root
"""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from malt_ref.reach.continuations import kinds_in_use
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import LA, NA, RA, RE, SH, SW, Move, TransitionSystem
from malt_ref.systems.yamada_matsumoto import YamadaMatsumoto

NAMES = {  # a space in a name matches a space, a hyphen, an underscore or nothing
    SH: ("sh", "s", "shift"),
    RE: ("re", "rd", "red", "reduce"),
    LA: ("la", "l arc", "left arc", "arc left", "left reduce", "reduce left"),
    RA: ("ra", "r arc", "right arc", "arc right", "right reduce", "reduce right"),
    NA: ("na", "no arc"),
    SW: ("sw", "swap", "switch"),
}
SIDES = ("l", "left"), ("r", "right")

# Slides and word processors use special hyphens, spaces and quotation marks. Map them to ASCII.
TYPESET = {
    **dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "-"),
    **dict.fromkeys("\u00a0\u2009\u202f", " "),
    **dict.fromkeys("‘’“”", "'"),
}

# What is allowed between moves: punctuation, arrows, step numbers and comments.
BETWEEN = re.compile(r"""(?:[\s,;|'"()\[\]{}.>→⇒=-]|\d+:?(?!\w)|#.*)*""")
BRACKETED = re.compile(r"(?: ?|_)(?:\(([^()\n]*)\)|\[([^\[\]\n]*)\]|\{([^{}\n]*)\})")
JOINER = re.compile(r"""[+.:_/=](?=\S)| ?[+:] ?""")
LOOSE_JOINER = re.compile(r"""-|['"]?[ \t]*,[ \t]*['"]?|[ \t]+""")
LABEL = re.compile(r"""[^\s,;'"()\[\]]+""")
END = r"""(?=$|[\s,;'")\]]|\.(?!\S))"""


def read_moves(
    text: str, system: TransitionSystem, labels: Iterable[str | None] = (), file: str | None = None
) -> list[Move]:
    """Read a sequence of moves from text. Raise `MaltError` at a word that is not a move.

    `labels` are the labels of the sentence. They help to recognise a label that looks like a move
    or like punctuation. `file` is named in errors.
    """
    known = {label for label in labels if label}
    plain = {ord(sign): plain for sign, plain in TYPESET.items() if sign not in "".join(known)}
    return _Reader(text.translate(plain), system, known, file).moves()


def _names(system: TransitionSystem) -> dict[str, str]:
    """Return a map from each accepted name of a move, in lower case, to its kind in this system."""
    names = {name: kind for kind, variants in NAMES.items() for name in variants}
    # Yamada and Matsumoto name an action by the side of the head, so their Left is RA.
    kinds = (RA, LA) if isinstance(system, YamadaMatsumoto) else (LA, RA)
    names |= {name: kind for side, kind in zip(SIDES, kinds) for name in side}
    # A user's own system may have other moves, or different names for the usual ones.
    usual = {_normalised(name): kind for name, kind in names.items()}
    own = {usual.get(_normalised(kind)): kind for kind in system.kinds}
    names = {
        name: kind if kind in system.kinds else own.get(kind, kind) for name, kind in names.items()
    }
    return names | {re.sub("[-_]", " ", kind.lower()): kind for kind in system.kinds}


def _normalised(name: str) -> str:
    """Return the name in lower case, without hyphens, underscores or spaces."""
    return re.sub("[-_ ]", "", name.lower())


class _Reader:
    """Reads the moves in a text from left to right. `at` is the index of the next character."""

    def __init__(self, text: str, system: TransitionSystem, labels: set[str], file: str | None):
        self.text, self.system, self.file, self.at = text, system, file, 0
        names = _names(system)
        self.kinds = {_normalised(name): kind for name, kind in names.items()}
        # A name with "reduce" may not contain a space, since "reduce left-arc" is two moves.
        patterns = (
            ("[-_]?" if "reduce" in name else "[-_ ]?").join(map(re.escape, name.split()))
            for name in sorted(names, key=len, reverse=True)
        )
        self.name = re.compile(rf"(?:{'|'.join(patterns)})(?![^\W_])", re.IGNORECASE | re.ASCII)
        known = "|".join(map(re.escape, sorted(labels, key=len, reverse=True))) or "(?!)"
        self.known_label = re.compile(f"(?:{known}){END}", re.IGNORECASE)

    def moves(self) -> list[Move]:
        """Read and return all the moves in the text."""
        read: list[tuple[str, Move]] = []
        while self.take(BETWEEN) and self.at < len(self.text):
            if not (name := self.take(self.name)):
                raise self.error(len(read) + 1)
            kind = self.kinds[_normalised(name[0])]
            read.append((name[0].lower(), Move(kind, self.label(kind, name.start()))))
        # R alone means Reduce if the same answer writes Right-Arc in some other way.
        ambiguous = ("r", Move(RA))
        if RE in self.system.kinds and any(x[1].kind == RA and x != ambiguous for x in read):
            return [Move(RE) if x == ambiguous else x[1] for x in read]
        return [move for _, move in read]

    def label(self, kind: str, start: int) -> str | None:
        """Read the label after a move's name. Return None if there is none, or the kind takes none.

        `start` is the index at which the move's name begins.
        """
        takes_label = kind not in (SH, RE, NA, SW)
        if bracketed := self.take(BRACKETED):  # Shift(news) only names the word that moves
            return (
                (bracketed[bracketed.lastindex or 0].strip(" '\"") or None) if takes_label else None
            )
        if not takes_label:
            return None
        before = self.at
        joined = self.take(JOINER) or (self.take(LOOSE_JOINER) and self.label_follows(start))
        if joined and (found := self.take(self.known_label) or self.take(LABEL)):
            return found[0]
        self.at = before
        return None

    def label_follows(self, start: int) -> bool:
        """Whether the word after a comma, hyphen or space is a label, and not the next move.

        `start` is the index at which the current move's name begins.
        """
        known = self.known_label.match(self.text, self.at)
        if self.name.match(self.text, self.at):  # Swedish has the label RA, as in "LEFTARC,RA"
            chunk = self.text[: start + 1].split()[-1][:-1] + self.text[start:].split()[0]
            return known is not None and chunk == self.text[start : known.end()]
        word = LABEL.match(self.text, self.at)
        return bool(known or (word and word[0][0].isalpha() and not self.closest_kind(word[0])))

    def closest_kind(self, word: str) -> str | None:
        """Return the kind of move whose name is closest to a mistyped word, or None."""
        close = get_close_matches(
            _normalised(word), [name for name in self.kinds if name[3:]], 1, 0.8
        )
        return self.kinds[close[0]] if close else None

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match the pattern at the current position, and advance past it if it matches."""
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def error(self, number: int) -> MaltError:
        """Return the error for a word that cannot be read as a move.

        `number` is the position of that move in the text, counted from 1.
        """
        word = self.text[self.at :].split()[0][:40].rstrip(",;")
        kinds = kinds_in_use(self.system)
        remedy = f"the moves of {self.system.name} are {', '.join(kinds)}"
        if (guess := self.closest_kind(word)) in kinds:
            remedy = f"did you mean {guess}?"
        lines = self.text[: self.at].split("\n")
        place = Place(self.file, len(lines), len(lines[-1]) + 1) if self.file else None
        return MaltError(f"cannot read {word!r} as move {number}; {remedy}", place)

"""Moves as courses, textbooks and other parsers spell them.

>>> from malt_ref.systems import get_system
>>> print(*read_moves("shift, Left-Arc(amod); S LEFTARC,nsubj 5. ra.root", get_system("arc-eager")))
SH LA+amod SH LA+nsubj RA+root
"""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import LA, NA, RA, RE, SH, SW, Move, TransitionSystem
from malt_ref.systems.yamada_matsumoto import YamadaMatsumoto

NAMES = {  # a space stands for a space, a hyphen, an underscore or nothing
    SH: ("sh", "s", "shift"),
    RE: ("re", "rd", "red", "reduce"),
    LA: ("la", "l arc", "left arc", "arc left", "left reduce", "reduce left"),
    RA: ("ra", "r arc", "right arc", "arc right", "right reduce", "reduce right"),
    NA: ("na", "no arc"),
    SW: ("sw", "swap", "switch"),
}
SIDES = ("l", "left"), ("r", "right")

# What slides and word processors make of hyphens, spaces and quotation marks.
TYPESET = {
    **dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "-"),
    **dict.fromkeys("\u00a0\u2009\u202f", " "),
    **dict.fromkeys("‘’“”", "'"),
}

# What may stand between moves: punctuation, arrows, step numbers and comments.
BETWEEN = re.compile(r"""(?:[\s,;|'"()\[\]{}.>→⇒=-]|\d+:?(?!\w)|#.*)*""")
BRACKETED = re.compile(r"(?: ?|_)(?:\(([^()\n]*)\)|\[([^\[\]\n]*)\]|\{([^{}\n]*)\})")
JOINER = re.compile(r"""[+.:_/=](?=\S)| ?[+:] ?""")
LOOSE_JOINER = re.compile(r"""-|['"]?[ \t]*,[ \t]*['"]?|[ \t]+""")
LABEL = re.compile(r"""[^\s,;'"()\[\]]+""")
END = r"""(?=$|[\s,;'")\]]|\.(?!\S))"""


def read_moves(
    text: str, system: TransitionSystem, labels: Iterable[str | None] = (), file: str | None = None
) -> list[Move]:
    """The moves in a text. `labels` are the sentence's, which tell odd labels from other things."""
    known = {label for label in labels if label}
    plain = {ord(sign): plain for sign, plain in TYPESET.items() if sign not in "".join(known)}
    return _Reader(text.translate(plain), system, known, file).moves()


def _names(system: TransitionSystem) -> dict[str, str]:
    names = {name: kind for kind, spellings in NAMES.items() for name in spellings}
    # Yamada and Matsumoto name an action by the side of the head, so their Left is RA.
    kinds = (RA, LA) if isinstance(system, YamadaMatsumoto) else (LA, RA)
    names |= {name: kind for side, kind in zip(SIDES, kinds) for name in side}
    # A system of the user's own may have other moves, or its own names for the usual ones.
    usual = {_bare(name): kind for name, kind in names.items()}
    own = {usual.get(_bare(kind)): kind for kind in system.kinds}
    names = {
        name: kind if kind in system.kinds else own.get(kind, kind) for name, kind in names.items()
    }
    return names | {re.sub("[-_]", " ", kind.lower()): kind for kind in system.kinds}


def _bare(name: str) -> str:
    return re.sub("[-_ ]", "", name.lower())


class _Reader:
    def __init__(self, text: str, system: TransitionSystem, labels: set[str], file: str | None):
        self.text, self.system, self.file, self.at = text, system, file, 0
        names = _names(system)
        self.kinds = {_bare(name): kind for name, kind in names.items()}
        # "reduce left" would swallow the two moves "reduce left-arc", so it takes no space.
        spelt = (
            ("[-_]?" if "reduce" in name else "[-_ ]?").join(map(re.escape, name.split()))
            for name in sorted(names, key=len, reverse=True)
        )
        self.name = re.compile(rf"(?:{'|'.join(spelt)})(?![^\W_])", re.IGNORECASE | re.ASCII)
        known = "|".join(map(re.escape, sorted(labels, key=len, reverse=True))) or "(?!)"
        self.known_label = re.compile(f"(?:{known}){END}", re.IGNORECASE)

    def moves(self) -> list[Move]:
        read: list[tuple[str, Move]] = []
        while self.take(BETWEEN) and self.at < len(self.text):
            if not (name := self.take(self.name)):
                raise self.error(len(read) + 1)
            kind = self.kinds[_bare(name[0])]
            read.append((name[0].lower(), Move(kind, self.label(kind, name.start()))))
        # A bare R is Reduce to those who write Right-Arc in some other way.
        doubtful = ("r", Move(RA))
        if RE in self.system.kinds and any(x[1].kind == RA and x != doubtful for x in read):
            return [Move(RE) if x == doubtful else x[1] for x in read]
        return [move for _, move in read]

    def label(self, kind: str, start: int) -> str | None:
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
        """After a comma, a hyphen or a space, a word may be this move's label or the next move."""
        known = self.known_label.match(self.text, self.at)
        if self.name.match(self.text, self.at):  # Swedish has the label RA, as in "LEFTARC,RA"
            chunk = self.text[: start + 1].split()[-1][:-1] + self.text[start:].split()[0]
            return known is not None and chunk == self.text[start : known.end()]
        word = LABEL.match(self.text, self.at)
        return bool(known or (word and word[0][0].isalpha() and not self.near(word[0])))

    def near(self, word: str) -> str | None:
        """The move of which a word may be a misspelling."""
        close = get_close_matches(_bare(word), [name for name in self.kinds if name[3:]], 1, 0.8)
        return self.kinds[close[0]] if close else None

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def error(self, number: int) -> MaltError:
        word = self.text[self.at :].split()[0][:40].rstrip(",;")
        remedy = f"the moves of {self.system.name} are {', '.join(self.system.kinds)}"
        if guess := self.near(word):
            remedy = f"is it {guess}?"
        lines = self.text[: self.at].split("\n")
        place = Place(self.file, len(lines), len(lines[-1]) + 1) if self.file else None
        return MaltError(f"cannot read {word!r} as move {number}; {remedy}", place)

"""A line of text, cut into sentences and words by a few rules that know no treebank.

The rules suit languages that put spaces between words, and split off the English clitics. Chinese
and the like must come with spaces already in.
"""

import re
import unicodedata
from collections.abc import Iterator

# `\w` leaves out combining marks and joiners, which would shred Hindi or a decomposed é. So the
# rules run on a copy of the line in which this one mark stands for them all.
MARK = "\u0300"
LETTER = rf"[\w{MARK}]"
CLITIC = rf"(?i:n['’]t|['’](?:s|re|ve|ll|d|m))(?!{LETTER})"
STOPS = (
    ".!?…‽‼⁇⁈⁉\u037e"  # the last is Greek's question mark
    "。．！？｡"  # Chinese and Japanese
    "।॥᱾᱿꯫"  # the scripts of India
    "؟۔܀܁܂߹"  # Arabic, Syriac and N'Ko
    "։።፧፨᙮꘎꘏꓿"  # Armenian, Ethiopic, Canadian syllabics, Vai and Lisu
    "᠃᠉།༎။។៕᭞᭟꧈꧉"  # Mongolian, Tibetan, Burmese, Khmer, Balinese and Javanese
)
CLOSERS = "\"'’”»)]}」』）"
PENN_CLOSERS = ("''", "-RRB-", "-RSB-", "-RCB-")

# Abbreviations keep their dots where what follows shows that the sentence goes on.
BEFORE_NAMES = "Mrs?|Ms|Dr|Prof|St|Mt|Gen|Gov|Sen|Rep|Rev|Capt|Col|Lt|Sgt|Jr|Sr|Inc|Ltd|vs|cf|viz"
BEFORE_NUMBERS = "No|Art|(?i:figs?|eqs?|ch|sec|vols?|pp?|ca|tel|nr|ext)"
BEFORE_EITHER = (  # numbers, or small letters
    "Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec|Mon|Tues?|Wed|Thu(?:rs)?|Fri|Sat|Sun"
    "|etc|al|approx|esp|incl|Co|Corp|Ave|Rd|Blvd|Univ|[Dd]ept"
)

# The first rule that fits makes the token. Repeats are bounded where a failed match would rescan.
TOKEN = re.compile(
    rf"""
      (?:https?://|www\.) [^\s<>"]* [\w/]                       # a web address
    | \w[\w.+-]{{0,63}} @ [\w-]+ (?:\.[\w-]+)+                  # an e-mail address
    | (?:[^\W\d_]{{1,2}}\.){{2,6}} (?!{LETTER})                 # U.S., e.g., t.ex.
    | (?:{BEFORE_NAMES}|[A-HJ-Z]) \. (?=\ )                     # a title or an initial
    | (?:{BEFORE_NUMBERS}) \. (?=\ \d)                          # Fig. 2
    | (?:{BEFORE_EITHER}) \. (?=\ [\da-z(]|[,;])                # Oct. 3, etc. are
    | {CLITIC}                                                  # n't, 's
    | -[LR][RSC]B- | `` | ''                                    # the Penn Treebank's symbols
    | {LETTER} (?: (?!{CLITIC})                                 # a word, up to any clitic,
        (?: {LETTER} | [-'’.&]{LETTER} | (?<=\d)[,:/]\d ) )*    #   as well-known or 1,000.50
    | (?<!\S) \.\d+                                             # .5
    | [{STOPS}]+ | -+                                           # ?!, ..., --
    | \S {MARK}*                                                # any other character
    """,
    re.VERBOSE,
)

Span = tuple[int, int]


def sentences(line: str) -> Iterator[list[Span]]:
    """A sentence ends after a stop and its closing quotes, unless a small letter follows."""
    masked = "".join(MARK if unicodedata.category(c) in ("Mn", "Mc", "Cf") else c for c in line)
    spans: list[Span] = []
    stopped = False
    for token in TOKEN.finditer(masked):
        first, is_stop = token[0][0], not token[0].strip(STOPS)
        closes = token[0] in PENN_CLOSERS or (first in CLOSERS and line[token.start() - 1] != " ")
        small = first != first.title()  # unlike `islower`, this is false of Georgian
        if stopped and not (closes or is_stop or first in ",;:" or small):
            yield spans
            spans = []
        spans.append(token.span())
        stopped = is_stop or (stopped and closes)
    if spans:
        yield spans


def at_spaces(line: str) -> Iterator[list[Span]]:
    """For a sentence that is tokenised already."""
    yield [token.span() for token in re.finditer("[^ ]+", line)]

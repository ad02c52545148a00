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
STOPS = ".!?…。！？।؟"
CLOSERS = "\"'’”»)]}」』）"

# The first rule that fits makes the token. Repeats are bounded where a failed match would rescan.
TOKEN = re.compile(
    rf"""
      (?:https?://|www\.) [^\s<>"]* [\w/]                       # a web address
    | \w[\w.+-]{{0,63}} @ [\w-]+ (?:\.[\w-]+)+                  # an e-mail address
    | (?:[^\W\d_]{{1,2}}\.){{2,6}} (?!{LETTER})                 # U.S., e.g., t.ex.
    | (?:Mrs?|Ms|Dr|Prof|St|Jr|Sr|Inc|Ltd|vs|[A-HJ-Z]) \. (?=\ )  # a title or an initial
    | (?<={LETTER}) {CLITIC}                                    # n't, 's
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
        closes = first in CLOSERS and line[token.start() - 1] != " "
        if stopped and not (closes or is_stop or first in ",;:" or first.islower()):
            yield spans
            spans = []
        spans.append(token.span())
        stopped = is_stop or (stopped and closes)
    if spans:
        yield spans

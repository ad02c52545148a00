"""Split a line of text into sentences and words by fixed rules, which need no training.

The rules suit languages that put spaces between words, and they split off the English clitics. Text
in a language such as Chinese must already have spaces between its words.
"""

import re
from collections.abc import Iterator
from unicodedata import category

from malt_ref.text.characters import joins

# `\w` does not match combining marks and joiners, so it would split Hindi words or a decomposed é.
# So the rules run on a copy of the line in which each of those, and any other code point that
# continues a character, is replaced by this one mark.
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

# An abbreviation keeps its dot if the text after it shows that the sentence continues.
BEFORE_NAMES = "Mrs?|Ms|Dr|Prof|St|Mt|Gen|Gov|Sen|Rep|Rev|Capt|Col|Lt|Sgt|Jr|Sr|Inc|Ltd|vs|cf|viz"
BEFORE_NUMBERS = "No|Art|(?i:figs?|eqs?|ch|sec|vols?|pp?|ca|tel|nr|ext)"
BEFORE_EITHER = (  # before numbers or lower-case letters
    "Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec|Mon|Tues?|Wed|Thu(?:rs)?|Fri|Sat|Sun"
    "|etc|al|approx|esp|incl|Co|Corp|Ave|Rd|Blvd|Univ|[Dd]ept"
)

# The first alternative that matches makes the token. Some repeats have an upper bound, so that a
# failed match does not scan the same long text again and again.
TOKEN = re.compile(
    rf"""
    (?:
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
    | \S                                                        # any other character
    ) {MARK}*
    """,
    re.VERBOSE,
)

Span = tuple[int, int]  # a token's start and end in the text, as in a slice


def sentences(line: str) -> Iterator[list[Span]]:
    """Split a line into sentences, and yield the (start, end) positions of the tokens of each.

    A sentence ends after a mark such as . or ? and any closing quotes, unless a lower-case letter
    follows.
    """
    inner, marks = joins(line), {c for c in set(line) if category(c) in ("Mn", "Mc", "Cf")}
    masked = "".join([MARK if c in marks or k in inner else c for k, c in enumerate(line)])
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
    """Yield the whole line as one sentence, split only at spaces. This is for tokenised text."""
    yield [token.span() for token in re.finditer("[^ ]+", line)]

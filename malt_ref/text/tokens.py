"""A sentence as it was written. A token is one word, or several where CoNLL-U has a range."""

import re
from typing import NamedTuple

from malt_ref.graph import Sentence

NO_SPACE = "SpaceAfter=No"  # in the MISC column of CoNLL-U
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})\t([^\t]*)\t")


class Token(NamedTuple):
    form: str
    nodes: range
    space_after: bool


def tokens(sentence: Sentence) -> list[Token]:
    ranges = {int(m[1]): (m, line) for _, line in sentence.extras if (m := _RANGE.match(line))}
    found, node = [], 1
    while node <= len(sentence):
        form, misc, last = sentence.word(node).form, sentence.word(node).misc, node
        if node in ranges and node <= int(ranges[node][0][2]) <= len(sentence):
            match, line = ranges[node]
            form, misc, last = match[3], line.rpartition("\t")[2], int(match[2])
        found.append(Token(form, range(node, last + 1), NO_SPACE not in misc))
        node = last + 1
    return found


def text_of(sentence: Sentence) -> str:
    return "".join(token.form + " " * token.space_after for token in tokens(sentence)).rstrip(" ")

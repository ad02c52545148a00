"""Recover a sentence's tokens and its text, as they were written.

A token is one word, or several words where CoNLL-U has a multiword range.
"""

import re
from typing import NamedTuple

from malt_ref.graph import Sentence

NO_SPACE = "SpaceAfter=No"  # in the MISC column of CoNLL-U
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})\t([^\t]*)\t")


class Token(NamedTuple):
    """A token as it was written: its text, its words' numbers, and whether a space follows."""

    form: str
    nodes: range
    space_after: bool

    @property
    def text(self) -> str:
        """The token as it was written, with the space after it if there is one."""
        return f"{self.form} " if self.space_after else self.form


def tokens(sentence: Sentence) -> list[Token]:
    """Return a sentence's tokens. The words of a multiword range make one token."""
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
    """Return a sentence's text, rebuilt from its tokens and their SpaceAfter=No marks."""
    return "".join(token.text for token in tokens(sentence)).rstrip(" ")

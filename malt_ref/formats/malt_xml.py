"""Read and write Malt-XML, the format of MaltParser 0.x.

    <treebank><body>
      <sentence id="1">
        <word id="1" form="Run" lemma="run" postag="V" head="0" deprel="ROOT"/>

A file may list its tag sets in a <head> element. These lists are neither checked nor written. They
can be derived from the words, and the writer would have to read every sentence before it wrote the
first. A sentence's id is kept as the `sent_id` comment of CoNLL-U, unless it is just its position.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator

from malt_ref.formats import rows
from malt_ref.formats.conll import SENT_ID
from malt_ref.formats.xml_elements import read_tags
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltWarning, Place

_ATTRIBUTES = ("id", "form", "lemma", "postag", "head", "deprel")
_ESCAPES = {ord(c): f"&#{ord(c)};" for c in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)
_NOT_XML = "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def read(lines: Iterable[str], file: str, arcs: bool = True) -> Iterator[Sentence]:
    """Yield the sentences of a Malt-XML file. If `arcs` is false, heads and labels are ignored."""
    builder = _Builder(arcs)
    for _ in read_tags(lines, file, builder.start, builder.end):
        yield from builder.take()
    if builder.count == 0 and builder.root not in ("treebank", "body"):
        cause = f"<{builder.root}> holds no <sentence> of <word>s, so this XML is not Malt-XML"
        raise MaltError(cause, builder.root_place)


def write(sentences: Iterable[Sentence]) -> Iterator[str]:
    """Yield the text of a Malt-XML file in pieces: its start, each sentence, and its end."""
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<treebank>\n  <body>\n'
    for position, sentence in enumerate(sentences, 1):
        ids = [
            line.removeprefix(SENT_ID) for _, line in sentence.extras if line.startswith(SENT_ID)
        ]
        lines = [f"    <sentence {_attributes({'id': ids[0] if ids else position}, sentence, 1)}>"]
        for node, word in enumerate(sentence, 1):
            lemma, tag = (None if value == BLANK else value for value in (word.lemma, word.xpos))
            values = dict(zip(_ATTRIBUTES, (node, word.form, lemma, tag, word.head, word.label)))
            lines.append(f"      <word {_attributes(values, sentence, node)}/>")
        yield "\n".join(lines) + "\n    </sentence>\n"
    yield "  </body>\n</treebank>\n"


def _attributes(values: dict[str, str | int | None], sentence: Sentence, node: int) -> str:
    """Format the values as XML attributes, and leave out those that are None.

    `sentence` and `node` are only used to report a character that XML cannot hold.
    """
    present = {name: str(value) for name, value in values.items() if value is not None}
    text = " ".join(f'{name}="{value.translate(_ESCAPES)}"' for name, value in present.items())
    if bad := re.search(_NOT_XML, text):
        cause = f"XML cannot hold the character U+{ord(bad[0]):04X} of word {node}"
        raise MaltError(f"{cause}; remove it, or choose another format", sentence.place_of(node))
    return text


class _Builder:
    """Builds sentences from the opening and closing tags that the XML parser reports."""

    def __init__(self, arcs: bool) -> None:
        self.arcs = arcs  # whether heads are read
        self.root = ""
        self.root_place: Place | None = None
        self.count = 0
        self.finished: list[Sentence] = []
        self.words: list[Word] | None = None  # None between sentences
        self.id = ""
        self.place: Place | None = None
        self.unread: set[str] = set()  # the unknown attributes that have had a warning
        self.max_words = limits.WORDS.value

    def start(self, name: str, attributes: dict[str, str], place: Place) -> None:
        """Handle an opening tag: begin a sentence, or add a word to the current one."""
        if not self.root:
            self.root, self.root_place = name, place
        if self.words is None:
            if name == "word":
                raise MaltError("this <word> is outside any sentence; put it in a <sentence>")
            if name == "sentence":
                self.words, self.place = [], place
                self.id = " ".join(attributes.get("id", "").split())
        elif name == "word":
            self.words.append(self._word(attributes, len(self.words) + 1, place))
            if len(self.words) > self.max_words:
                raise limits.WORDS.error(self.place)
        else:
            remedy = "close the <sentence> before this element"
            raise MaltError(f"a <sentence> holds only <word>s, not <{name}>; {remedy}")

    def end(self, name: str) -> None:
        if name == "sentence":
            if not self.words:
                raise MaltError("this <sentence> has no <word>; remove it", self.place)
            self.count += 1
            extras = () if self.id in ("", str(self.count)) else ((0, SENT_ID + self.id),)
            self.finished.append(Sentence(tuple(self.words), extras, place=self.place))
            self.words = None

    def take(self) -> list[Sentence]:
        """Return the sentences that have been completed since the last call."""
        taken, self.finished = self.finished, []
        return taken

    def _word(self, attributes: dict[str, str], node: int, place: Place) -> Word:
        """Make word number `node` from the attributes of a <word>, and warn about unknown ones."""
        for name in sorted(attributes.keys() - _ATTRIBUTES - self.unread):
            self.unread.add(name)
            message = f"{place}: the attribute {name!r} of <word> is not read, and is left out"
            warnings.warn(message, MaltWarning, stacklevel=2)
        if (found := attributes.get("id", str(node))) != str(node):
            remedy = "number the words of each sentence 1, 2, 3 and so on"
            raise MaltError(f"the id is {found!r} where {node} was expected; {remedy}")
        if not attributes.get("form"):
            raise MaltError('this <word> has no form; give it one, as in form="Run"')
        values = (rows.unpadded(attributes.get(name) or BLANK) for name in _ATTRIBUTES)
        _, form, lemma, tag, head, label = values
        if not self.arcs:
            head = label = BLANK
        return Word(form, lemma, xpos=tag, head=rows.head_from(head), label=rows.label_from(label))

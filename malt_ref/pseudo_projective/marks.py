"""The marks that record lifts in an arc's label, and how they are written.

Here D is the arc's own label, and H is the label of the head that it was lifted from:

    scheme       lifted   on the path of a lift
    baseline     D        D
    head         D|H      D
    path         D|       D%
    head+path    D|H      D%

A covered root that was moved is D|null under every scheme. This notation is MaltParser's. It cannot
distinguish a mark from a | or % that is part of a label, so we escape those as &bar; and &pct;.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from malt_ref.graph import BLANK, ROOT, Sentence
from malt_ref.pseudo_projective.lifting import Lift

SCHEMES = ("baseline", "head", "path", "head+path")

_ESCAPES = {"|": "&bar;", "%": "&pct;", "&": "&amp;", "null": "&null;"}
_UNESCAPES = {escape: text for text, escape in _ESCAPES.items()}
_ESCAPE = re.compile("|".join(_UNESCAPES))
# The characters to escape: | and %, and an & that looks like the start of an escape.
SPECIAL = re.compile(f"[|%]|(?={_ESCAPE.pattern})&")


class Marked(NamedTuple):
    """A dependency label with its pseudo-projective marks. `str` writes it as MaltParser does.

    >>> str(Marked("acl", lifted=True, head_label="nsubj", on_path=True))
    'acl|nsubj%'
    >>> parse(str(Marked("adv%", on_path=True))).label
    'adv%'
    """

    label: str
    lifted: bool = False
    head_label: str | None = None
    on_path: bool = False
    covered_root: bool = False

    def __str__(self) -> str:
        text = _escaped(self.label)
        if self.covered_root:
            return text + "|null"
        if self.lifted:
            head = _escaped(self.head_label or "")
            text += "|" + (_ESCAPES[head] if head == "null" else head)
        return text + "%" if self.on_path else text

    def belongs_to(self, scheme: str) -> bool:
        """Return whether the given pseudo-projective scheme could have produced these marks."""
        if self.on_path and "path" not in scheme:
            return False
        names_head = self.head_label is not None
        return not self.lifted or (scheme != "baseline" and names_head == ("head" in scheme))


@lru_cache(maxsize=4096)
def parse(text: str) -> Marked:
    """Split a label such as "acl|nsubj%" into the plain label and its pseudo-projective marks."""
    label, bar, head = text.removesuffix("%").partition("|")
    if head == "null":
        return Marked(_unescaped(label), covered_root=True)
    return Marked(_unescaped(label), bool(bar), _unescaped(head) or None, text.endswith("%"))


def marked(
    sentence: Sentence, lifts: Sequence[Lift], scheme: str, covered_roots: str
) -> list[Marked]:
    """Return each node's label, with the marks that `scheme` uses to record these lifts."""
    labels = [label or BLANK for label in sentence.labels]
    lifted = {lift.dependent for lift in lifts}
    on_path = {lift.old_head for lift in lifts}
    marks = []
    for node, (label, head) in enumerate(zip(labels, sentence.heads)):
        mark = Marked(label)
        if node in lifted and head == ROOT:
            mark = mark._replace(covered_root=covered_roots != "ignore")
        else:
            if node in lifted and scheme != "baseline":
                head_label = labels[head or ROOT] if "head" in scheme else None
                mark = mark._replace(lifted=True, head_label=head_label)
            if node in on_path and "path" in scheme:
                mark = mark._replace(on_path=True)
        marks.append(mark)
    return marks


def is_escaped(text: str) -> bool:
    """Return whether a label contains an escape, such as &bar; for the character |."""
    return _ESCAPE.search(text) is not None


def _escaped(label: str) -> str:
    return SPECIAL.sub(lambda found: _ESCAPES[found[0]], label)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: _UNESCAPES[found[0]], text)

"""Attribute functions, which read a word, and mapping functions, which coarsen what was read.

The papers have p, w, d and the suffix. Distance, valency and label sets follow Zhang and Nivre
(2011). Each is given real words and real values only: `functions` deals with the root and with
what is missing.
"""

from collections.abc import Iterable
from itertools import groupby

from malt_ref.features.addresses import left_children, right_children
from malt_ref.graph import BLANK
from malt_ref.learners.base import Value
from malt_ref.systems import Config


def p(c: Config, node: int) -> str:
    """The part of speech."""
    return c.sentence.tags[node]


def p2(c: Config, node: int) -> str:
    """The tag column that p does not read."""
    return xpos(c, node) if c.sentence.tag_column == "upos" else upos(c, node)


def w(c: Config, node: int) -> str:
    """The word form."""
    return c.sentence.words[node - 1].form


def d(c: Config, node: int) -> str | None:
    """The dependency type, in the graph built so far."""
    return c.labels[node]


def lemma(c: Config, node: int) -> str:
    return c.sentence.words[node - 1].lemma


def upos(c: Config, node: int) -> str:
    return c.sentence.words[node - 1].upos


def xpos(c: Config, node: int) -> str:
    return c.sentence.words[node - 1].xpos


def morph(c: Config, node: int) -> str:
    """The FEATS column, whole."""
    return c.sentence.words[node - 1].feats


def feats(c: Config, node: int) -> Value:
    """The FEATS column, as a set."""
    return tuple(sorted(set(filter(None, morph(c, node).split("|")))))


def feat(c: Config, node: int, name: str) -> str:
    """The value of one morphological category, such as "Case"."""
    return categories(morph(c, node)).get(name, BLANK)


def mark(c: Config, node: int) -> str:
    """The next punctuation mark after a word, which tells how its clause will end."""
    return next((word.form for word in c.sentence.words[node:] if is_mark(word.form)), BLANK)


def ahead(c: Config, node: int, start: str) -> str:
    """Whether a tag with this start is to come: "near", before the next mark; "far"; or "no"."""
    where = "near"
    for word, tag in zip(c.sentence.words[node:], c.sentence.tags[node + 1 :]):
        if tag.startswith(start):
            return where
        if is_mark(word.form):
            where = "far"
    return "no"


def lval(c: Config, node: int) -> str:
    """Left valency: the number of children on the left."""
    return str(len(left_children(c, node)))


def rval(c: Config, node: int) -> str:
    return str(len(right_children(c, node)))


def llabels(c: Config, node: int) -> str:
    """The set of the left children's labels, as one symbol."""
    return label_set(c.labels[child] for child in left_children(c, node))


def rlabels(c: Config, node: int) -> str:
    return label_set(c.labels[child] for child in right_children(c, node))


def dist(c: Config, a: int, b: int) -> str:
    """How far apart two words are: 1, 2, 3, 4, 5 (to 9) or 10 (or more)."""
    return bucket(abs(a - b))


def punct(c: Config, a: int, b: int) -> str:
    """How many punctuation marks stand between two words: 0, 1 or 2 (or more)."""
    between = c.sentence.words[min(a, b) : max(a, b) - 1]
    return few(sum(is_mark(word.form) for word in between))


def agree(c: Config, a: int, b: int) -> str:
    """Which morphological categories two words agree in, and which they differ in."""
    return agreement(morph(c, a), morph(c, b))


def suffix(value: str, n: int) -> str:
    """The last n characters; by the papers' convention, all if n is 0."""
    return value[-n:]


def prefix(value: str, n: int) -> str:
    return value[: n or None]


def lower(value: str) -> str:
    return value.lower()


def shape(value: str) -> str:
    """Each run of capitals, small letters or digits, as one X, x or d.

    >>> shape("McCoy-20")
    'XxXx-d'
    """
    classes = (
        "X" if k.isupper() else "x" if k.isalpha() else "d" if k.isdigit() else k for k in value
    )
    return "".join(key for key, _ in groupby(classes))


def case(value: str) -> str:
    """Whether a word is in capitals, capitalised, in small letters, or has no case."""
    if value.isupper():
        return "upper"
    return "title" if value[:1].isupper() else "lower" if value != value.upper() else "none"


def bucket(words: int) -> str:
    return str(words if words < 5 else 5 if words < 10 else 10)


def few(count: int) -> str:
    return str(min(count, 2))


def is_mark(form: str) -> bool:
    """Judged by the form, so that it holds whatever the tag set."""
    return not any(map(str.isalnum, form))


def categories(column: str) -> dict[str, str]:
    """The Name=Value pairs of a FEATS column."""
    return dict(pair.split("=", 1) for pair in column.split("|") if "=" in pair)


def agreement(first: str, second: str) -> str:
    """Only a category that both have can agree or differ.

    >>> agreement("Case=Gen|Degree=Pos|Number=Sing", "Case=Gen|Number=Plur")
    '{Case=,Number≠}'
    """
    ours, theirs = categories(first), categories(second)
    return label_set(k + ("=" if ours[k] == theirs[k] else "≠") for k in ours if k in theirs)


def label_set(labels: Iterable[str | None]) -> str:
    return "{" + ",".join(sorted({label or BLANK for label in labels})) + "}"

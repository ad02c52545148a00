"""Attribute functions, which read a property of a word, and mapping functions, which simplify it.

The papers have p, w, d and the suffix. Distance, valency and label sets follow Zhang and Nivre
(2011). These functions are never called on node 0, a missing node or a null value: `compile_term`
in `functions` handles those cases.
"""

from collections.abc import Iterable
from itertools import groupby

from malt_ref.features.addresses import left_children, right_children
from malt_ref.graph import BLANK
from malt_ref.learners.base import Value
from malt_ref.systems import Config


def p(c: Config, node: int) -> str:
    """Return the word's part-of-speech tag."""
    return c.sentence.tags[node]


def p2(c: Config, node: int) -> str:
    """Return the word's second tag: XPOS if the parser's main tags are UPOS, and otherwise UPOS."""
    return xpos(c, node) if c.sentence.tag_column == "upos" else upos(c, node)


def w(c: Config, node: int) -> str:
    """Return the word's form."""
    return c.sentence.words[node - 1].form


def d(c: Config, node: int) -> str | None:
    """Return the word's dependency label in the tree built so far, or None if it has none yet."""
    return c.labels[node]


def lemma(c: Config, node: int) -> str:
    return c.sentence.words[node - 1].lemma


def upos(c: Config, node: int) -> str:
    return c.sentence.words[node - 1].upos


def xpos(c: Config, node: int) -> str:
    return c.sentence.words[node - 1].xpos


def morph(c: Config, node: int) -> str:
    """Return the word's FEATS column as one string."""
    return c.sentence.words[node - 1].feats


def feats(c: Config, node: int) -> Value:
    """Return the word's FEATS column as a set of items, such as ("Case=Nom", "Number=Sing")."""
    return tuple(sorted(set(filter(None, morph(c, node).split("|")))))


def feat(c: Config, node: int, name: str) -> str:
    """Return the word's value for one morphological category, such as "Case", or "_" if none."""
    return categories(morph(c, node)).get(name, BLANK)


def mark(c: Config, node: int) -> str:
    """Return the next punctuation mark after the word, or "_". It shows how the clause will end."""
    return next((word.form for word in c.sentence.words[node:] if is_mark(word.form)), BLANK)


def ahead(c: Config, node: int, start: str) -> str:
    """Return whether a later word has a tag that begins with `start`: "near", "far" or "no".

    It is "near" if no punctuation mark comes between the two words, and "far" if one does.
    """
    where = "near"
    for word, tag in zip(c.sentence.words[node:], c.sentence.tags[node + 1 :]):
        if tag.startswith(start):
            return where
        if is_mark(word.form):
            where = "far"
    return "no"


def lval(c: Config, node: int) -> str:
    """Return the left valency: the number of children on the word's left so far."""
    return str(len(left_children(c, node)))


def rval(c: Config, node: int) -> str:
    """Return the right valency: the number of children on the word's right so far."""
    return str(len(right_children(c, node)))


def llabels(c: Config, node: int) -> str:
    """Return the set of labels of the word's left children, as one string such as "{amod,det}"."""
    return label_set(c.labels[child] for child in left_children(c, node))


def rlabels(c: Config, node: int) -> str:
    """Return the set of labels of the word's right children, as one string such as "{obj,obl}"."""
    return label_set(c.labels[child] for child in right_children(c, node))


def dist(c: Config, a: int, b: int) -> str:
    """How far apart two words are: 1, 2, 3, 4, 5 (to 9) or 10 (or more)."""
    return bucket(abs(a - b))


def punct(c: Config, a: int, b: int) -> str:
    """How many punctuation marks stand between two words: 0, 1 or 2 (or more)."""
    between = c.sentence.words[min(a, b) : max(a, b) - 1]
    return few(sum(is_mark(word.form) for word in between))


def agree(c: Config, a: int, b: int) -> str:
    """Return a string that lists the morphological categories where two words agree or differ."""
    return agreement(morph(c, a), morph(c, b))


def suffix(value: str, n: int) -> str:
    """Return the last n characters. As in the papers, n = 0 gives the whole value."""
    return value[-n:]


def prefix(value: str, n: int) -> str:
    return value[: n or None]


def lower(value: str) -> str:
    return value.lower()


def shape(value: str) -> str:
    """Return a word's shape: each run of capitals becomes X, of small letters x, and of digits d.

    >>> shape("McCoy-20")
    'XxXx-d'
    """
    classes = (
        "X" if k.isupper() else "x" if k.isalpha() else "d" if k.isdigit() else k for k in value
    )
    return "".join(key for key, _ in groupby(classes))


def case(value: str) -> str:
    """Return a word's capitalisation: "upper", "title", "lower", or "none" if it has no case."""
    if value.isupper():
        return "upper"
    return "title" if value[:1].isupper() else "lower" if value != value.upper() else "none"


def bucket(words: int) -> str:
    """Return a distance in words as text, with 5 to 9 written as "5", and 10 or more as "10"."""
    return str(words if words < 5 else 5 if words < 10 else 10)


def few(count: int) -> str:
    """Return a count as text, with 2 or more written as "2"."""
    return str(min(count, 2))


def is_mark(form: str) -> bool:
    """Return whether a word is a punctuation mark, which means that it has no letter or digit.

    This looks at the form and not at the tag, so it works with every tag set.
    """
    return not any(map(str.isalnum, form))


def categories(column: str) -> dict[str, str]:
    """Parse a FEATS column, such as "Case=Gen|Number=Sing", into a dictionary."""
    return dict(pair.split("=", 1) for pair in column.split("|") if "=" in pair)


def agreement(first: str, second: str) -> str:
    """Compare two FEATS columns, and list each category that both have, with = or ≠ after it.

    >>> agreement("Case=Gen|Degree=Pos|Number=Sing", "Case=Gen|Number=Plur")
    '{Case=,Number≠}'
    """
    ours, theirs = categories(first), categories(second)
    return label_set(k + ("=" if ours[k] == theirs[k] else "≠") for k in ours if k in theirs)


def label_set(labels: Iterable[str | None]) -> str:
    """Format labels as a sorted set, such as "{amod,det}"."""
    return "{" + ",".join(sorted({label or BLANK for label in labels})) + "}"

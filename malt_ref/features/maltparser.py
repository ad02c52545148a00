"""The address and feature functions that only MaltParser's XML models have.

They keep MaltParser's names where the papers have none. As in `addresses` and `attributes`, an
address gives None where there is no such node, and `functions` deals with what is missing.
"""

import re
from functools import cache
from itertools import count

from malt_ref.features.addresses import left_children, nth, rc, right_children
from malt_ref.features.terms import Term
from malt_ref.graph import ROOT, subtree, top
from malt_ref.learners.base import Value
from malt_ref.pseudo_projective import marks
from malt_ref.support.errors import MaltError, unknown
from malt_ref.systems import Config

SIDES = ("LDEPS", "RDEPS", "DEPS")

# Alternatives, each a run of characters of which only the last may repeat. Such an expression has
# nothing to backtrack into, and means the same in Java and in Python.
_SEPARATOR = r"(?:\\[^A-Za-z0-9]|\\[dDsSwWt]|[^\\\[\](){}*+?|^$])+\+?"


def swapped(c: Config, k: int) -> int | None:
    """Item k of the nodes that SW has put back in the buffer."""
    return nth(c.buffer[: _returned(c)], k)


def lookahead(c: Config, k: int) -> int | None:
    """Item k of the rest of the buffer, which was never shifted."""
    return nth(c.buffer, _returned(c) + k)


def rightcontext(c: Config, k: int) -> int | None:
    """υ, from the bottom: the end that is nearest to the next input token."""
    return nth(c.context, k)


def rdep2(c: Config, node: int) -> int | None:
    """The rightmost child, except of the root."""
    return None if node == ROOT else rc(c, node)


def anc(c: Config, node: int) -> int:
    """The highest ancestor so far, or the node itself."""
    return top(c.heads, node)


def panc(c: Config, node: int) -> int | None:
    """The highest proper ancestor."""
    return None if c.heads[node] is None else anc(c, node)


def ldesc(c: Config, node: int) -> int | None:
    """The leftmost word of the subtree."""
    return min(_subtree(c, node), default=None)


def rdesc(c: Config, node: int) -> int | None:
    return max(_subtree(c, node), default=None)


def pldesc(c: Config, node: int) -> int | None:
    """The leftmost proper descendant."""
    return min(_subtree(c, node)[1:], default=None)


def prdesc(c: Config, node: int) -> int | None:
    return max(_subtree(c, node)[1:], default=None)


def deprel(c: Config, node: int) -> str | None:
    """The label so far, without the pseudo-projective marks that d shows."""
    label = c.labels[node]
    return label and marks.parse(label).label


def position(c: Config, node: int) -> str:
    return str(node)


def deps(c: Config, node: int) -> str:
    """Column 9, which in CoNLL-X is PHEAD: the head that some other parser chose."""
    return c.sentence.words[node - 1].deps


def misc(c: Config, node: int) -> str:
    """Column 10, which in CoNLL-X is PDEPREL."""
    return c.sentence.words[node - 1].misc


def inputarc(c: Config, a: int, b: int) -> str | None:
    """LEFT if column 9 makes b the head of a, and RIGHT if it makes a the head of b."""
    if a != ROOT and deps(c, a) == str(b):
        return "LEFT"
    return "RIGHT" if b != ROOT and deps(c, b) == str(a) else None


def outputarc(c: Config, a: int, b: int) -> str | None:
    """The same, in the graph built so far."""
    return "LEFT" if c.heads[a] == b else "RIGHT" if c.heads[b] == a else None


def inputarcdir(c: Config, node: int) -> str | None:
    """The side on which column 9 puts a word's head."""
    if not re.fullmatch("[0-9]{1,9}", deps(c, node)) or (head := int(deps(c, node))) == node:
        return None
    return "ROOT" if head == ROOT else "LEFT" if head < node else "RIGHT"


def exists(c: Config, node: int) -> str:
    """Where there is no node, this is null like any other attribute."""
    return "1"


def distance(c: Config, a: int, b: int, bins: str) -> str:
    return binned(abs(a - b), bins)


def numof(c: Config, node: int, side: str, bins: str) -> str:
    """The number of children on one side, or on both."""
    children = left_children(c, node), right_children(c, node), c.children[node]
    return binned(len(children[SIDES.index(side)]), bins)


def split(value: str, separator: str) -> Value:
    r"""The set of the pieces between separators.

    >>> split("Sing||Def", r"\|")
    ('Def', 'Sing')
    """
    return tuple(sorted({piece.strip() for piece in re.split(separator, value)} - {""}))


def binned(number: int, bins: str) -> str:
    """The largest bin that is not above the number.

    >>> binned(4, "0|1|2|5")
    '2'
    """
    return str(max(floor for floor in _floors(bins) if floor <= number))


def check(call: Term) -> None:
    """Refuse a call whose text its function could not use."""
    texts = [argument for argument in call.arguments if isinstance(argument, str)]
    if call.name in ("distance", "numof"):
        _floors(texts[-1])
    if call.name == "numof" and texts[0] not in SIDES:
        raise unknown("kind of dependents", texts[0], SIDES)
    if call.name == "split" and not re.fullmatch(rf"{_SEPARATOR}(?:\|{_SEPARATOR})*", texts[0]):
        raise MaltError(
            f"cannot split at {texts[0]}; a separator is plain or escaped characters with at most "
            r"a final +, and | parts several of them, as in \||_+"
        )


@cache
def _floors(bins: str) -> list[int]:
    if re.fullmatch(r"0(\|[0-9]{1,9})*", bins):
        floors = [int(floor) for floor in bins.split("|")]
        if floors == sorted(set(floors)):
            return floors
    raise MaltError(f"bins are whole numbers that ascend from 0, as in 0|1|2|5, not {bins}")


def _returned(c: Config) -> int:
    """How many nodes stand in the buffer before the unbroken run that ends the sentence.

    The last word that was shifted is never swapped back, so its gap marks the start of that run.
    """
    end, size = len(c.sentence) + 1, len(c.buffer)
    return next(k for k in count() if c.buffer[k:] == tuple(range(end - size + k, end)))


def _subtree(c: Config, node: int) -> list[int]:
    """A word, and then its descendants. The root is no word, and so has none."""
    return [] if node == ROOT else subtree(c.children, node)

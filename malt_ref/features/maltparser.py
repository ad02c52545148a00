"""The address and feature functions that only MaltParser's XML models have.

They keep MaltParser's names where the papers have none. As in `addresses` and `attributes`, a
function returns None if there is no such node or value. `functions` turns that into a null value.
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

# One alternative in the regular expression that `split` accepts: some characters, of which only the
# last may repeat. Such an expression cannot backtrack much, and means the same in Java and Python.
_SEPARATOR = r"(?:\\[^A-Za-z0-9]|\\[dDsSwWt]|[^\\\[\](){}*+?|^$])+\+?"


def swapped(c: Config, k: int) -> int | None:
    """Return item k of the nodes that swap moves have put back at the front of the buffer."""
    return nth(c.buffer[: _swapped_count(c)], k)


def lookahead(c: Config, k: int) -> int | None:
    """Return item k of the buffer, not counting the nodes that swap moves have put back."""
    return nth(c.buffer, _swapped_count(c) + k)


def rightcontext(c: Config, k: int) -> int | None:
    """Return item k of the second stack (`c.context`), counted from its bottom.

    In Covington's algorithm, the bottom item is the word that is nearest to the buffer.
    """
    return nth(c.context, k)


def rdep2(c: Config, node: int) -> int | None:
    """Return the node's rightmost child. Unlike `rc`, this always gives None for node 0."""
    return None if node == ROOT else rc(c, node)


def anc(c: Config, node: int) -> int:
    """Return the node's highest ancestor so far, or the node itself if it has no head."""
    return top(c.heads, node)


def panc(c: Config, node: int) -> int | None:
    """Return the node's highest ancestor so far, or None if it has no head."""
    return None if c.heads[node] is None else anc(c, node)


def ldesc(c: Config, node: int) -> int | None:
    """Return the leftmost word in the node's subtree, which may be the node itself."""
    return min(_subtree(c, node), default=None)


def rdesc(c: Config, node: int) -> int | None:
    """Return the rightmost word in the node's subtree, which may be the node itself."""
    return max(_subtree(c, node), default=None)


def pldesc(c: Config, node: int) -> int | None:
    """Return the node's leftmost descendant, not counting the node itself."""
    return min(_subtree(c, node)[1:], default=None)


def prdesc(c: Config, node: int) -> int | None:
    """Return the node's rightmost descendant, not counting the node itself."""
    return max(_subtree(c, node)[1:], default=None)


def deprel(c: Config, node: int) -> str | None:
    """Return the word's label so far. Unlike `d`, this removes any pseudo-projective marks."""
    label = c.labels[node]
    return label and marks.parse(label).label


def position(c: Config, node: int) -> str:
    return str(node)


def deps(c: Config, node: int) -> str:
    """Return the word's column 9: DEPS in CoNLL-U, or PHEAD (another parser's head) in CoNLL-X."""
    return c.sentence.words[node - 1].deps


def misc(c: Config, node: int) -> str:
    """Return the word's column 10: MISC in CoNLL-U, or PDEPREL in CoNLL-X."""
    return c.sentence.words[node - 1].misc


def inputarc(c: Config, a: int, b: int) -> str | None:
    """Return "LEFT" if the input gives b as the head of a, "RIGHT" if a as that of b, or None.

    The heads come from column 9 of the input file (PHEAD), which can hold another parser's output.
    """
    if a != ROOT and deps(c, a) == str(b):
        return "LEFT"
    return "RIGHT" if b != ROOT and deps(c, b) == str(a) else None


def outputarc(c: Config, a: int, b: int) -> str | None:
    """Return "LEFT" if the arc b → a has been built, "RIGHT" if a → b has, and otherwise None."""
    return "LEFT" if c.heads[a] == b else "RIGHT" if c.heads[b] == a else None


def inputarcdir(c: Config, node: int) -> str | None:
    """Return where the input says that the word's head is: "LEFT", "RIGHT", "ROOT" or None.

    The head comes from column 9 of the input file (PHEAD), which can hold another parser's output.
    """
    if not re.fullmatch("[0-9]{1,9}", deps(c, node)) or (head := int(deps(c, node))) == node:
        return None
    return "ROOT" if head == ROOT else "LEFT" if head < node else "RIGHT"


def exists(c: Config, node: int) -> str:
    """Return "1", to show that the node exists. If it does not, the feature has the null value."""
    return "1"


def distance(c: Config, a: int, b: int, bins: str) -> str:
    """Return the distance between two words, rounded down to one of the `bins`, as in "0|1|5"."""
    return binned(abs(a - b), bins)


def numof(c: Config, node: int, side: str, bins: str) -> str:
    """Return the node's number of children, rounded down to one of the `bins`, as in "0|1|5".

    `side` says which children count: "LDEPS" (left), "RDEPS" (right) or "DEPS" (all).
    """
    children = left_children(c, node), right_children(c, node), c.children[node]
    return binned(len(children[SIDES.index(side)]), bins)


def split(value: str, separator: str) -> Value:
    r"""Split a value at a regular expression, and return the set of pieces as a sorted tuple.

    >>> split("Sing||Def", r"\|")
    ('Def', 'Sing')
    """
    return tuple(sorted({piece.strip() for piece in re.split(separator, value)} - {""}))


def binned(number: int, bins: str) -> str:
    """Round a number down to the nearest of the numbers in `bins`, and return it as text.

    >>> binned(4, "0|1|2|5")
    '2'
    """
    return str(max(bound for bound in _lower_bounds(bins) if bound <= number))


def check(call: Term) -> None:
    """Raise an error if a call of `distance`, `numof` or `split` has an invalid text argument."""
    texts = [argument for argument in call.arguments if isinstance(argument, str)]
    if call.name in ("distance", "numof"):
        _lower_bounds(texts[-1])
    if call.name == "numof" and texts[0] not in SIDES:
        raise unknown("kind of dependents", texts[0], SIDES)
    if call.name == "split" and not re.fullmatch(rf"{_SEPARATOR}(?:\|{_SEPARATOR})*", texts[0]):
        raise MaltError(
            f"cannot split at {texts[0]}; write a separator as plain or escaped characters, with "
            "an optional + at the end, and put | between several separators; for example, "
            r"\||_+ splits at a vertical bar, or at one or more underscores"
        )


@cache
def _lower_bounds(bins: str) -> list[int]:
    """Parse bins such as "0|1|2|5" into a list of numbers: the lower bound of each bin."""
    if re.fullmatch(r"0(\|[0-9]{1,9})*", bins):
        bounds = [int(bound) for bound in bins.split("|")]
        if bounds == sorted(set(bounds)):
            return bounds
    raise MaltError(
        f"{bins} is not a list of bins; write whole numbers that ascend from 0, as in 0|1|2|5"
    )


def _swapped_count(c: Config) -> int:
    """Return how many nodes at the front of the buffer were put back there by swap moves.

    The other nodes in the buffer are consecutive words up to the end of the sentence. The last word
    that was shifted is never swapped back, so there is always a gap between the two groups.
    """
    end, size = len(c.sentence) + 1, len(c.buffer)
    return next(k for k in count() if c.buffer[k:] == tuple(range(end - size + k, end)))


def _subtree(c: Config, node: int) -> list[int]:
    """Return a word followed by its descendants. For node 0, return an empty list."""
    return [] if node == ROOT else subtree(c.children, node)

"""Keeps the encoded features of each node up to date, so that a row is quick to make.

The plain code finds a word's children, and reads their attributes, each time that a feature needs
them. Here each node on the stack, and the front of the buffer, has a *node string*. It holds the
codes of everything that the features can read about the node, and it is updated when an arc is
added. A row is then just a few such strings, joined. (`fast.features` defines codes, records and
rows.)

The stack and the buffer are linked lists. A `Link` is never modified, so the hypotheses of a beam
can share their links.
"""

from itertools import accumulate, pairwise
from sys import intern
from typing import Any, NamedTuple

from malt_ref.fast.features.atoms import Columns, Records, columns_of, divide
from malt_ref.fast.features.codes import SEPARATOR, Codes, Memo
from malt_ref.fast.systems.plain_configs import PlainConfigs
from malt_ref.features import attributes
from malt_ref.features.functions import FUNCTIONS, NODE, Nulls
from malt_ref.features.terms import Term, term
from malt_ref.graph import BLANK, ROOT, Sentence

NODES = (term("stack", 2), term("stack", 1), term("stack", 0), term("input", 0))
AHEAD = (term("input", 1), term("input", 2), term("input", 3))  # only their columns can be read
LOOKAHEAD = (term("mark", NODES[-1]), term("ahead", NODES[-1], "V"))

Labels = tuple[str | None, ...]
# One item of the stack or the buffer. It is a plain tuple, which is quicker to make than a class:
#   0. the node
#   1. its node string
#   2. the labels of its left children
#   3. the labels of its right children
#   4. the codes that depend on its place. On the stack they describe the node below it, and its
#      head. In the buffer they are those of `AHEAD` and `LOOKAHEAD`.
#   5. the next link. In the buffer, None means the rest of the sentence, in its own order.
Link = tuple[int, str, Labels, Labels, str, Any]


def row_terms(with_heads: bool) -> list[Term]:
    """Return the feature terms that a row encodes, in order.

    A term that is an address is encoded as the attributes of that word. Any other term is encoded
    as one character. If `with_heads` is true, the heads of the stack's nodes are included.
    """
    terms: list[Term] = []
    for before, node in pairwise((term("stack", 3), *NODES)):
        terms += node, term("pred", node), term("succ", node)
        for side in "lr":
            for child in term(f"{side}c", node), term(f"{side}c2", node):
                terms += child, term("d", child)
            terms += term(f"{side}val", node), term(f"{side}labels", node)
        terms += [term(name, before, node) for name in ("dist", "punct", "agree")]
        if with_heads and node.name == "stack":
            head = term("h", node)
            terms += term("d", node), head, term("d", head), term("h", head)
    return [*terms, *AHEAD, *LOOKAHEAD]


class EncodedSentence(NamedTuple):
    """The encoded features of a sentence that no move changes. Each list is indexed by node."""

    sentence: Sentence
    end: int  # the number after the last word; it is at the front of an empty buffer
    fresh: list[str]  # the node string, while the node has no children
    brief: list[str]  # its record when it is the child, head or neighbour of another node
    ahead: list[str]  # the codes of `AHEAD` and `LOOKAHEAD`, if the buffer is in its first order
    morphs: list[str]
    marks: list[int]  # the number of punctuation marks up to and including it
    plain: list[PlainConfigs]  # empty until a plain configuration is needed


class NodeStrings:
    """Makes and updates the links of the stack and the buffer, and joins them into rows.

    `slots` gives the position of each atom in a row, and `width` is the length of a row.
    """

    def __init__(self, atoms: list[Term], nulls: Nulls, codes: Codes, with_heads: bool) -> None:
        self.codes, terms = codes, row_terms(with_heads)
        parts = {atom: divide(atom) or (atom, None) for atom in atoms}
        self.whole = Records([a for a in atoms if parts[a][0] in NODES], nulls, codes)
        self.brief = Records([a for a in atoms if parts[a][0] not in NODES], nulls, codes)
        addresses = [t for t in terms if FUNCTIONS[t.name].result == NODE]
        fields = {t: (self.whole if t in NODES else self.brief).fields for t in addresses}
        sizes = [len(fields[t]) if t in fields else 1 for t in terms]
        at = dict(zip(terms, accumulate(sizes, initial=1)))
        self.slots = {
            atom: at[t] + (fields[t].index(field) if field else 0)
            for atom, (t, field) in parts.items()
        }
        self.width = 1 + sum(sizes)
        # The positions in a node string of the outermost child and the second child on each side.
        starts = ("lc", "lc2", "rc", "rc2")
        self.lc, self.lc2, self.rc, self.rc2 = (at[term(x, NODES[0])] - 1 for x in starts)

        self.label = Memo(lambda label: codes[nulls.no_value if label is None else label])
        self.side = Memo(lambda ls: codes[str(len(ls))] + codes[attributes.label_set(ls)])
        self.distance = Memo(lambda words: codes[attributes.bucket(words)])
        self.few = Memo(lambda count: codes[attributes.few(count)])
        self.agreement = Memo(lambda pair: codes[attributes.agreement(*pair)])
        self.is_mark = Memo(attributes.is_mark)

        self.none, self.root = none, root = codes[nulls.no_node], codes[nulls.root]
        neighbours, children = self.brief.absent * 2, (self.brief.absent + none) * 2
        self.childless = (children + self.side[()]) * 2
        self.absent = self.whole.absent + neighbours + (children + none * 2) * 2
        self.root_string = self.whole.root + neighbours + (children + root * 2) * 2

        def without_head(label: str) -> str:
            return label + self.brief.absent + none + self.brief.absent if with_heads else ""

        self.headless = without_head(self.label[None])
        nothing = -1, self.absent, (), (), none * 3 + without_head(none)
        below = *nothing, (*nothing, None)
        self.bottom: Link = ROOT, self.root_string, (), (), none * 3 + without_head(root), below

    def encoded(self, sentence: Sentence) -> EncodedSentence:
        columns, none = columns_of(sentence), self.brief.absent
        brief = [none, *self.brief.of(columns)[1:], *[none] * (len(AHEAD) + 1)]
        triples = zip(self.whole.of(columns)[1:], brief, brief[2:])
        words = [f"{word}{before}{after}{self.childless}" for word, before, after in triples]
        fresh = [self.root_string, *words, self.absent]
        is_mark = [*map(self.is_mark.__getitem__, columns["form"])]
        lookaheads = self._lookaheads(columns, is_mark)
        ahead = [*map("".join, zip(brief[1:], brief[2:], brief[3:], lookaheads))]
        morphs, marks = ["", *map(intern, columns["feats"])], [*accumulate(is_mark, initial=0)]
        return EncodedSentence(sentence, len(morphs), fresh, brief, ahead, morphs, marks, [])

    def _lookaheads(self, columns: Columns, is_mark: list[bool]) -> list[str]:
        """Return the features `mark` and `ahead` of each node, encoded as one character each.

        They give the next punctuation mark, and say whether a verb follows. Both depend only on
        later words, so one pass from the end computes them all.
        """
        codes, mark, verb, lookaheads = self.codes, BLANK, "no", [self.none * 2]
        for form, tag, marks in zip(columns["form"][::-1], columns["tag"][::-1], is_mark[::-1]):
            lookaheads.append(codes[mark] + codes[verb])
            if marks:
                mark, verb = form, "no" if verb == "no" else "far"
            if tag[:1] == "V":
                verb = "near"
        return ["", *reversed(lookaheads)]

    def row(self, c: Any) -> str:
        """Return the encoded features of a `FastConfig`."""
        words, _, s0, b, _, _ = c
        s1 = s0[5]
        s2 = s1[5]
        pair = self.pair(words, s0[0], b[0])
        return f"{SEPARATOR}{s2[1]}{s2[4]}{s1[1]}{s1[4]}{s0[1]}{s0[4]}{b[1]}{pair}{b[4]}"

    def pair(self, words: EncodedSentence, a: int, b: int) -> str:
        """Encode the features `dist`, `punct` and `agree` of nodes a and b, one character each."""
        if b == words.end:
            return self.none * 3
        if a == ROOT:
            return self.root * 3
        if a > b:
            a, b = b, a
        morphs, marks = words.morphs, words.marks
        between = self.few[marks[b - 1] - marks[a]]
        return f"{self.distance[b - a]}{between}{self.agreement[morphs[a], morphs[b]]}"

    def pushed(self, words: EncodedSentence, link: Link, top: Link, head: str = "") -> Link:
        """Return the stack `top` with the node of `link` pushed on it.

        `head` is the result of `head_codes`, if the node has a head.
        """
        node, string, left, right, _, _ = link
        pair = self.pair(words, top[0], node)
        return node, string, left, right, pair + (head or self.headless), top

    def head_codes(self, words: EncodedSentence, head: Link, label: str | None) -> str:
        """Encode a node's label, its head, and that head's own label and head."""
        record = words.brief[head[0]] if head[0] else self.brief.root
        return f"{self.label[label]}{record}{head[4][3 : 4 + len(record)]}"

    @staticmethod
    def rest(words: EncodedSentence, front: Link) -> Link:
        """Return the buffer without its first node."""
        b = front[0] + 1
        return front[5] or (b, words.fresh[b], (), (), words.ahead[b], None)

    def put_back(self, words: EncodedSentence, link: Link, front: Link) -> Link:
        """Return the buffer `front` with the node of `link` put before it."""
        node, string, left, right, _, _ = link
        record, own = words.brief[front[0]], words.ahead[node][-len(LOOKAHEAD) :]
        return node, string, left, right, f"{record}{front[4][: 2 * len(record)]}{own}", front

    def with_child(self, words: EncodedSentence, link: Link, child: int, label: str | None) -> Link:
        """Return a link whose node has one more child, which is its leftmost or its rightmost."""
        node, s, left, right, place, rest = link
        codes, lc, rc = words.brief[child] + self.label[label], self.lc, self.rc
        if child < node:
            left += (label,)
            s = f"{s[:lc]}{codes}{s[lc : self.lc2]}{self.side[left]}{s[rc:]}"
        else:
            right += (label,)
            s = f"{s[:rc]}{codes}{s[rc : self.rc2]}{self.side[right] if node else self.root * 2}"
        return node, s, left, right, place, rest

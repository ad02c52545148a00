"""The twin of the default system, arc-hybrid with the root on the stack.

The plain code finds a word's children, and reads their attributes, each time a feature asks. Here
each node in view carries all that features may ask of it, as one string of codes, and only an arc
changes that. A row is then a few such strings in a line. A state is never changed, so the
hypotheses of a beam share their nodes.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, pairwise
from math import inf
from sys import intern
from typing import Any, NamedTuple

from malt_ref.fast.features.atoms import Columns, Records, columns_of, divide
from malt_ref.fast.features.codes import SEPARATOR, Codes, Memo
from malt_ref.features import attributes
from malt_ref.features.functions import FUNCTIONS, NODE, Nulls
from malt_ref.features.terms import Term, term
from malt_ref.graph import BLANK, ROOT, Arc, Sentence
from malt_ref.systems import LA, RA, SH, Move
from malt_ref.systems.arc_hybrid import ArcHybrid

NODES = (term("stack", 2), term("stack", 1), term("stack", 0), term("input", 0))
AHEAD = (term("input", 1), term("input", 2), term("input", 3))  # these have no children yet
OUTLOOK = (term("mark", NODES[-1]), term("ahead", NODES[-1], "V"))

Labels = tuple[str | None, ...]
new = tuple.__new__  # it makes a named tuple without running Python code


def _pieces(node: Term, before: Term) -> list[Term]:
    """What a node's string holds, in order: a record for an address, and a code for an atom."""
    pieces = [node, term("pred", node), term("succ", node)]
    for side in "lr":
        for child in term(f"{side}c", node), term(f"{side}c2", node):
            pieces += child, term("d", child)
        pieces += term(f"{side}val", node), term(f"{side}labels", node)
    return pieces + [term(name, before, node) for name in ("dist", "punct", "agree")]


ROW = [piece for a, b in pairwise((term("stack", 3), *NODES)) for piece in _pieces(b, a)]
ROW += *AHEAD, *OUTLOOK
ADDRESSES = {piece for piece in ROW if FUNCTIONS[piece.name].result == NODE}


class Words(NamedTuple):
    """What is worked out once for a sentence, by node."""

    sentence: Sentence
    fresh: list[str]  # the string of a node with no children, less its relation to the one before
    brief: list[str]  # its record as another's child or neighbour
    ahead: list[str]  # the records of `AHEAD`, and the codes of `OUTLOOK`
    morphs: list[str]
    marks: list[int]  # the punctuation marks so far


class State(NamedTuple):
    """The twin of `Config`."""

    words: Words
    stack: tuple[int, ...]
    b: int  # the next input
    front: str  # its string
    labels: Labels  # of its children
    top: Any  # a linked list: (the string of s0, the labels of its right children, those below)
    arcs: Any  # another: (head, dependent, label, the earlier arcs)

    @property
    def sentence(self) -> Sentence:
        return self.words.sentence

    @property
    def buffer(self) -> range:
        return range(self.b, len(self.words.morphs))


class Hybrid:
    kinds = ArcHybrid.kinds

    @staticmethod
    def serves(system: object, atoms: list[Term]) -> bool:
        reachable = all((divide(atom) or [atom])[0] in ROW for atom in atoms)
        below = any(term("stack", 3) in atom.subterms() for atom in atoms)
        return vars(system) == {"root": "stack"} and reachable and not below

    def __init__(self, system: object, atoms: list[Term], nulls: Nulls, codes: Codes) -> None:
        self.system, self.codes = self, codes
        parts = {atom: divide(atom) or (atom, None) for atom in atoms}
        self.whole = Records([a for a in atoms if parts[a][0] in NODES], nulls, codes)
        self.brief = Records([a for a in atoms if parts[a][0] not in NODES], nulls, codes)
        fields = {p: (self.whole if p in NODES else self.brief).fields for p in ADDRESSES}
        at = dict(zip(ROW, accumulate((len(fields.get(p, "?")) for p in ROW), initial=1)))
        self.slots = {
            atom: at[piece] + (fields[piece].index(field) if field else 0)
            for atom, (piece, field) in parts.items()
        }
        # Where a node's string is cut: at each side's outermost child, and at the second.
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
        bottom = self.absent + none * 3, (), None
        first = self.whole.root + neighbours + (children + root * 2) * 2 + none * 3
        self.start = first, (), (*bottom[:2], bottom)

    def row(self, c: State) -> str:
        words, _, b, front, _, (s0, _, (s1, _, (s2, _, _))), _ = c
        return f"{SEPARATOR}{s2}{s1}{s0}{front}{words.ahead[b]}"

    def initial(self, sentence: Sentence) -> State:
        columns, none = columns_of(sentence), self.brief.absent
        brief = [none, *self.brief.of(columns)[1:], *[none] * (len(AHEAD) + 1)]
        triples = zip(self.whole.of(columns)[1:], brief, brief[2:])
        fresh = ["", *[f"{a}{b}{c}{self.childless}" for a, b, c in triples], self.absent]
        is_mark = [*map(self.is_mark.__getitem__, columns["form"])]
        outlooks = self._outlooks(columns, is_mark)
        ahead = [*map("".join, zip(brief[1:], brief[2:], brief[3:], outlooks))]
        morphs, marks = ["", *map(intern, columns["feats"])], [*accumulate(is_mark, initial=0)]
        words = Words(sentence, fresh, brief, ahead, morphs, marks)
        return State(words, (ROOT,), 1, fresh[1] + self._pair(words, ROOT, 1), (), self.start, None)

    def _outlooks(self, columns: Columns, is_mark: list[bool]) -> list[str]:
        """`OUTLOOK` at each node, in one pass from the end."""
        codes, mark, verb, outlooks = self.codes, BLANK, "no", [self.none * 2]
        for form, tag, marks in zip(columns["form"][::-1], columns["tag"][::-1], is_mark[::-1]):
            outlooks.append(codes[mark] + codes[verb])
            if marks:
                mark, verb = form, "no" if verb == "no" else "far"
            if tag[:1] == "V":
                verb = "near"
        return ["", *reversed(outlooks)]

    def legal(self, c: State) -> list[str]:
        if c.b < len(c.words.morphs):
            return [SH, RA, LA] if len(c.stack) > 1 else [SH]
        return [RA] if len(c.stack) > 1 else []

    def terminal(self, c: State) -> bool:
        return len(c.stack) == 1 and c.b == len(c.words.morphs)

    def effect(self, c: State, move: Move) -> State:
        words, stack, b, front, labels, top, arcs = c
        if move.kind == SH:
            following = words.fresh[b + 1] + self._pair(words, b, b + 1)
            return new(State, (words, (*stack, b), b + 1, following, (), (front, (), top), arcs))
        label, head, top = move.label, stack[-2], top[2]
        child, front = words.brief[stack[-1]] + self.label[label], front[:-3]
        pair = self._pair(words, head, b)
        if move.kind == LA:
            head, labels = b, (*labels, label)
            front = self._with_left(front, child, labels)
        else:
            right = (*top[1], label)
            top = self._with_right(top[0], child, right, head), right, top[2]
        front += pair
        arcs = head, stack[-1], label, arcs
        return new(State, (words, stack[:-1], b, front, labels, top, arcs))

    apply = effect  # only legal moves are tried

    def _with_left(self, node: str, child: str, labels: Labels) -> str:
        lc = self.lc
        return f"{node[:lc]}{child}{node[lc : self.lc2]}{self.side[labels]}{node[self.rc :]}"

    def _with_right(self, node: str, child: str, labels: Labels, head: int) -> str:
        rc, side = self.rc, self.root * 2 if head == ROOT else self.side[labels]
        return f"{node[:rc]}{child}{node[rc : self.rc2]}{side}{node[-3:]}"

    def _pair(self, words: Words, a: int, b: int) -> str:
        """The codes of b's relation to a, which is the node before it."""
        morphs, marks = words.morphs, words.marks
        if b == len(morphs):
            return self.none * 3
        if a == ROOT:
            return self.root * 3
        between = self.few[marks[b - 1] - marks[a]]
        return f"{self.distance[b - a]}{between}{self.agreement[morphs[a], morphs[b]]}"

    def arc(self, c: State, move: Move) -> Arc | None:
        if move.kind == SH:
            return None
        return Arc(c.b if move.kind == LA else c.stack[-2], c.stack[-1], move.label)

    def cost(self, c: State, kind: str, gold: Sentence) -> float:
        return self.costs(c, gold)[self.kinds.index(kind)]

    def costs(self, c: State, gold: Sentence) -> tuple[float, float, float]:
        """Of SH, RA and LA; infinite for one that is illegal."""
        stack, b, heads = c.stack, c.b, gold.heads
        if b == len(heads):
            return inf, 0, inf
        if len(stack) == 1:
            return 0, inf, inf
        s0, dependents = stack[-1], gold.dependents
        shift: int = heads[b] != s0 and heads[b] in stack
        for dependent in dependents[b]:
            shift += dependent in stack
        head = heads[s0] or ROOT
        lost = len(dependents[s0]) - bisect_left(dependents[s0], b)
        return shift, lost + (head >= b), lost + (head == stack[-2] or head > b)

    def oracle(self, c: State, gold: Sentence) -> Move:
        """On the way to the gold tree, an arc that costs nothing is the static oracle's move."""
        _, right, left = self.costs(c, gold)
        if right and left:
            return Move(SH)
        return Move(LA if right else RA, gold.labels[c.stack[-1]])

    def tree(self, c: State) -> Sentence:
        heads: list[Any] = [None] * c.b
        labels, arcs = heads[:], c.arcs
        while arcs:
            head, dependent, label, arcs = arcs
            heads[dependent], labels[dependent] = head, label
        return c.sentence.with_arcs(heads, labels)

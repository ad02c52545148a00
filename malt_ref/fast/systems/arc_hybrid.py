"""The fast version of the default system: arc-hybrid, with the root on the stack.

The plain code finds a word's children, and reads their attributes, each time that a feature needs
them. Here each node on the stack, and the front of the buffer, has a *node string*. It holds the
codes of everything that the features can read about the node, and it is updated when an arc is
added. A row is then just a few such strings, joined. (`fast.features` defines codes, records and
rows.) A configuration is never modified, so the hypotheses of a beam can share their strings.

The moves, costs and feature values are those of the plain version. The tests compare them along
random sequences of moves.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import inf
from sys import intern
from typing import Any, NamedTuple

from malt_ref.fast.batching import Scorer, Task
from malt_ref.fast.features.atoms import Columns, Records, columns_of, divide
from malt_ref.fast.features.codes import SEPARATOR, Codes, Memo
from malt_ref.fast.systems.plain_configs import PlainConfigs
from malt_ref.features import attributes
from malt_ref.features.functions import FUNCTIONS, NODE, Nulls
from malt_ref.features.terms import Term, term
from malt_ref.graph import BLANK, ROOT, Arc, Sentence
from malt_ref.systems import LA, RA, SH, Config, Move
from malt_ref.systems.arc_hybrid import ArcHybrid

NODES = (term("stack", 2), term("stack", 1), term("stack", 0), term("input", 0))
AHEAD = (term("input", 1), term("input", 2), term("input", 3))  # these have no children yet
LOOKAHEAD = (term("mark", NODES[-1]), term("ahead", NODES[-1], "V"))

Labels = tuple[str | None, ...]
new = tuple.__new__  # it makes a named tuple without running Python code


def _pieces(node: Term, before: Term) -> list[Term]:
    """Return the feature terms that are encoded in the string kept for one node, in order.

    `node` is the node's address, such as stack[0], and `before` is the address to its left, such as
    stack[1]. A term that is an address is encoded as the attributes of that word. Any other term is
    encoded as one character.
    """
    pieces = [node, term("pred", node), term("succ", node)]
    for side in "lr":
        for child in term(f"{side}c", node), term(f"{side}c2", node):
            pieces += child, term("d", child)
        pieces += term(f"{side}val", node), term(f"{side}labels", node)
    return pieces + [term(name, before, node) for name in ("dist", "punct", "agree")]


ROW = [piece for a, b in pairwise((term("stack", 3), *NODES)) for piece in _pieces(b, a)]
ROW += *AHEAD, *LOOKAHEAD
ADDRESSES = {piece for piece in ROW if FUNCTIONS[piece.name].result == NODE}


class EncodedSentence(NamedTuple):
    """The encoded features of a sentence that no move changes. Each list is indexed by node."""

    sentence: Sentence
    fresh: list[
        str
    ]  # the node string of b while it has no children, without the three codes from `_pair`
    brief: list[str]  # its record when it is the child or the neighbour of another node
    ahead: list[str]  # the records of `AHEAD`, and the codes of `LOOKAHEAD`
    morphs: list[str]
    marks: list[int]  # the number of punctuation marks up to and including it
    plain: list[PlainConfigs]  # empty until a feature that is a Python function needs it


class FastConfig(NamedTuple):
    """The fast version of `Config`: an arc-hybrid configuration, with its features encoded."""

    words: EncodedSentence
    stack: tuple[int, ...]
    b: int  # the node at the front of the buffer
    front: str  # the node string of b
    labels: Labels  # the labels of b's children
    top: Any  # a linked list: (the string of s0, the labels of its right children, the rest)
    arcs: Any  # a linked list: (head, dependent, label, the earlier arcs)

    @property
    def sentence(self) -> Sentence:
        return self.words.sentence

    @property
    def buffer(self) -> range:
        return range(self.b, len(self.words.morphs))


class FastArcHybrid:
    """The fast version of `ArcHybrid`. Its `row` returns a configuration's encoded features."""

    kinds = ArcHybrid.kinds

    @staticmethod
    def supports(system: object, atoms: list[Term]) -> bool:
        """Return whether this class can replace `system` and compute all these feature terms."""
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
        self.width = 1 + sum(len(fields.get(p, "?")) for p in ROW)  # the length of a row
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
        bottom = self.absent + none * 3, (), None
        first = self.whole.root + neighbours + (children + root * 2) * 2 + none * 3
        self.start = first, (), (*bottom[:2], bottom)

    def row(self, c: FastConfig) -> str:
        words, _, b, front, _, (s0, _, (s1, _, (s2, _, _))), _ = c
        return f"{SEPARATOR}{s2}{s1}{s0}{front}{words.ahead[b]}"

    def plain(self, c: FastConfig) -> Config:
        """Return the configuration that a user's feature function is given."""
        if not (made := c.words.plain):
            made.append(PlainConfigs(c.sentence))
        return made[0].config(c.stack, c.b, c.arcs)

    def initial(self, sentence: Sentence) -> FastConfig:
        columns, none = columns_of(sentence), self.brief.absent
        brief = [none, *self.brief.of(columns)[1:], *[none] * (len(AHEAD) + 1)]
        triples = zip(self.whole.of(columns)[1:], brief, brief[2:])
        fresh = ["", *[f"{a}{b}{c}{self.childless}" for a, b, c in triples], self.absent]
        is_mark = [*map(self.is_mark.__getitem__, columns["form"])]
        lookaheads = self._lookaheads(columns, is_mark)
        ahead = [*map("".join, zip(brief[1:], brief[2:], brief[3:], lookaheads))]
        morphs, marks = ["", *map(intern, columns["feats"])], [*accumulate(is_mark, initial=0)]
        words = EncodedSentence(sentence, fresh, brief, ahead, morphs, marks, [])
        return FastConfig(
            words, (ROOT,), 1, fresh[1] + self._pair(words, ROOT, 1), (), self.start, None
        )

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

    def legal(self, c: FastConfig) -> list[str]:
        if c.b < len(c.words.morphs):
            return [SH, RA, LA] if len(c.stack) > 1 else [SH]
        return [RA] if len(c.stack) > 1 else []

    def terminal(self, c: FastConfig) -> bool:
        return len(c.stack) == 1 and c.b == len(c.words.morphs)

    def effect(self, c: FastConfig, move: Move) -> FastConfig:
        words, stack, b, front, labels, top, arcs = c
        if move.kind == SH:
            following = words.fresh[b + 1] + self._pair(words, b, b + 1)
            return new(
                FastConfig, (words, (*stack, b), b + 1, following, (), (front, (), top), arcs)
            )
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
        return new(FastConfig, (words, stack[:-1], b, front, labels, top, arcs))

    apply = effect  # only legal moves are tried

    def greedy(
        self,
        sentence: Sentence,
        kinds: Scorer,
        stages: Sequence[tuple[Scorer, list[Move]]],
        own: Callable[[Config], str] | None,
    ) -> Task[Sentence]:
        """The task (a generator for `batching.run`) that parses one sentence greedily.

        A greedy parser never goes back, so this loop changes its lists in place instead of making
        a configuration for each move. `kinds` scores the kinds of move. `stages` has, for SH, RA
        and LA, the weights that score its labels and its labelled moves. `own` encodes the
        features that are Python functions, if there are any.
        """
        c = self.initial(sentence)
        words, b, front, end, arcs = c.words, 1, c.front[:-3], len(sentence) + 1, c.arcs
        stack, nodes = [ROOT], [self.start[2][0], self.start[2][0], self.start[0]]
        labels: list[Labels] = [(), ()]  # of the stack's right children, and then of b's left
        plain = PlainConfigs(sentence) if own else None
        for _ in range(2 * len(sentence)):
            s0 = stack[-1]
            pair, k = self._pair(words, s0, b), int(b == end)
            row = f"{SEPARATOR}{nodes[-3]}{nodes[-2]}{nodes[-1]}{front}{pair}{words.ahead[b]}"
            if own and plain and s0 != ROOT:
                row += own(plain.config(tuple(stack), b, arcs))
            if s0 != ROOT and b < end:
                shift, right, left, _ = yield kinds, row
                k = 0 if shift >= right and shift >= left else 1 if right >= left else 2
            if k == 0:
                stack.append(b)
                nodes.append(front + pair)
                labels[-1:] = (), ()
                b, front = b + 1, words.fresh[b + 1]
                continue
            weights, moves = stages[k]
            scores = yield weights, row
            label = moves[scores.index(max(scores))].label
            child = words.brief[s0] + self.label[label]
            del stack[-1], nodes[-1], labels[-2]
            if k == 1:
                labels[-2] += (label,)
                nodes[-1] = self._with_right(nodes[-1], child, labels[-2], stack[-1])
            else:
                labels[-1] += (label,)
                front = self._with_left(front, child, labels[-1])
            arcs = stack[-1] if k == 1 else b, s0, label, arcs
        return self.tree(c._replace(b=b, arcs=arcs))

    def _with_left(self, node: str, child: str, labels: Labels) -> str:
        """Return the string of a node's encoded features, updated for a new leftmost child.

        `child` encodes that child and its label. `labels` are those of all the left children.
        """
        lc = self.lc
        return f"{node[:lc]}{child}{node[lc : self.lc2]}{self.side[labels]}{node[self.rc :]}"

    def _with_right(self, node: str, child: str, labels: Labels, head: int) -> str:
        """Return the string of a node's encoded features, updated for a new rightmost child.

        `child` encodes that child and its label. `labels` are those of all the right children, and
        `head` is the node's number.
        """
        rc, side = self.rc, self.root * 2 if head == ROOT else self.side[labels]
        return f"{node[:rc]}{child}{node[rc : self.rc2]}{side}{node[-3:]}"

    def _pair(self, words: EncodedSentence, a: int, b: int) -> str:
        """Encode the features `dist`, `punct` and `agree` of nodes a and b, one character each."""
        morphs, marks = words.morphs, words.marks
        if b == len(morphs):
            return self.none * 3
        if a == ROOT:
            return self.root * 3
        between = self.few[marks[b - 1] - marks[a]]
        return f"{self.distance[b - a]}{between}{self.agreement[morphs[a], morphs[b]]}"

    def arc(self, c: FastConfig, move: Move) -> Arc | None:
        if move.kind == SH:
            return None
        return Arc(c.b if move.kind == LA else c.stack[-2], c.stack[-1], move.label)

    def cost(self, c: FastConfig, kind: str, gold: Sentence) -> float:
        return self.costs(c, gold)[self.kinds.index(kind)]

    def costs(self, c: FastConfig, gold: Sentence) -> tuple[float, float, float]:
        """Return the dynamic oracle's costs of SH, RA and LA. An illegal move costs infinity."""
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

    def oracle(self, c: FastConfig, gold: Sentence) -> Move:
        """Return the static oracle's move: an arc if one has cost 0, and otherwise a shift.

        This is correct only if the gold tree can still be built from c.
        """
        _, right, left = self.costs(c, gold)
        if right and left:
            return Move(SH)
        return Move(LA if right else RA, gold.labels[c.stack[-1]])

    def tree(self, c: FastConfig) -> Sentence:
        heads: list[Any] = [None] * c.b
        labels, arcs = heads[:], c.arcs
        while arcs:
            head, dependent, label, arcs = arcs
            heads[dependent], labels[dependent] = head, label
        return c.sentence.with_arcs(heads, labels)

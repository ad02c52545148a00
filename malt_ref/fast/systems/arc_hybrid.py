"""The twin of the default system, arc-hybrid with the root on the stack.

The plain code finds a word's children, and reads their attributes, each time a feature asks. Here
each node on the stack carries all that features may ask of it, already as codes, and only an arc
changes that. A row is then a choice of ready-made pieces. Nothing is changed in place, so the
hypotheses of a beam share their nodes.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, repeat
from math import inf
from operator import itemgetter
from typing import Any, NamedTuple

from malt_ref.fast.features.atoms import Records, divide
from malt_ref.fast.features.codes import SEPARATOR, Codes, Memo
from malt_ref.features import attributes
from malt_ref.features.functions import Nulls
from malt_ref.features.terms import Term, term
from malt_ref.graph import BLANK, ROOT, Arc, Sentence
from malt_ref.systems import LA, RA, SH, Move
from malt_ref.systems.arc_hybrid import ArcHybrid

# A node is a tuple. Each of its pieces holds a record, or the codes that `_places` lists, or both.
Node = tuple[Any, ...]
PIECES = ("self", "pred", "succ", "lc", "lc2", "left", "rc", "rc2", "right", "pair")
LC, RC, PAIR = map(PIECES.index, ("lc", "rc", "pair"))
LEFT_LABELS, RIGHT_LABELS = len(PIECES), len(PIECES) + 1  # its children's, after the pieces
SIZE = len(PIECES) + 2

NODES = (term("stack", 2), term("stack", 1), term("stack", 0), term("input", 0))
AHEAD = (term("input", 1), term("input", 2), term("input", 3))  # these have no children yet
OUTLOOK = (term("mark", NODES[-1]), term("ahead", NODES[-1], "V"))


class Words(NamedTuple):
    """What is worked out once for a sentence, by node."""

    sentence: Sentence
    fresh: list[Node]  # with no children
    ahead: list[Node]  # the records of `AHEAD`, the codes of `OUTLOOK`, the separator
    morphs: list[str]
    marks: list[int]  # the punctuation marks so far


class State:
    """The twin of `Config`. `nodes` are those of the stack and then that of b, the next input."""

    __slots__ = ("arcs", "b", "nodes", "stack", "words")

    def __init__(
        self, words: Words, stack: tuple[int, ...], b: int, nodes: tuple[Node, ...], arcs: Any
    ) -> None:
        self.words, self.stack, self.b, self.nodes = words, stack, b, nodes
        self.arcs = arcs  # a linked list: (head, dependent, label, the earlier arcs)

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
        places = _places()
        reachable = all((divide(atom) or [atom])[0] in places for atom in atoms)
        return vars(system) == {"root": "stack"} and reachable

    def __init__(self, system: object, atoms: list[Term], nulls: Nulls, codes: Codes) -> None:
        self.system, self.records = self, Records(atoms, nulls, codes)
        none, root, word = codes[nulls.no_node], codes[nulls.root], self.records.absent
        self.label = Memo(lambda label: codes[nulls.no_value if label is None else label])
        self.side = Memo(lambda ls: codes[str(len(ls))] + codes[attributes.label_set(ls)])
        self.distance = Memo(lambda words: codes[attributes.bucket(words)])
        self.few = Memo(lambda count: codes[attributes.few(count)])
        self.agreement = Memo(lambda pair: codes[attributes.agreement(*pair)])
        self.is_mark = Memo(attributes.is_mark)

        def childless(side: str, pair: str) -> Node:
            return (word + none, word + none, side) * 2 + (pair, (), ())

        self.childless = childless(self.side[()], none * 3)
        self.absent = (word, word, word, *childless(none * 2, none * 3))
        self.root = (self.records.root, word, word, *childless(root * 2, none * 3))
        self.root_pair, self.root_side = root * 3, root * 2
        self.no_outlook = none * 2
        self._lay_out(atoms)

    def _lay_out(self, atoms: list[Term]) -> None:
        """Choose the pieces that make a row, and find each atom in it."""
        pieces = (*self.absent * len(NODES), *[self.records.absent] * len(AHEAD), "??", SEPARATOR)
        places, starts, length = _places(), {len(pieces) - 1: 0}, 1
        self.slots = {}
        for atom in atoms:
            address, field = divide(atom) or (atom, None)
            piece, offset = places[address]
            if piece not in starts:
                starts[piece], length = length, length + len(pieces[piece])
            offset = self.records.fields.index(field) if field else offset % len(pieces[piece])
            self.slots[atom] = starts[piece] + offset
        self.pick = itemgetter(*starts)

    def row(self, c: State) -> str:
        s2, s1, s0, b = c.nodes[-4:]
        return "".join(self.pick((*s2, *s1, *s0, *b, *c.words.ahead[c.b])))

    def initial(self, sentence: Sentence) -> State:
        none = self.records.absent
        records = [none, *self.records.of(sentence)[1:], *[none] * (len(AHEAD) + 1)]
        triples = zip(records[1 : len(sentence) + 1], records, records[2:])
        fresh = [self.root, *[triple + self.childless for triple in triples], self.absent]
        outlooks = self._outlooks(sentence)
        ahead: list[Node] = list(
            zip(records[1:], records[2:], records[3:], outlooks, repeat(SEPARATOR))
        )
        morphs = ["", *[word.feats for word in sentence.words]]
        marks = list(accumulate([self.is_mark[word.form] for word in sentence.words], initial=0))
        words = Words(sentence, fresh, ahead, morphs, marks)
        nodes = (self.absent, self.absent, self.root, self._facing(words, ROOT, 1, fresh[1]))
        return State(words, (ROOT,), 1, nodes, None)

    def _outlooks(self, sentence: Sentence) -> list[str]:
        """`OUTLOOK` at each node, in one pass from the end."""
        codes, mark, verb = self.records.codes, BLANK, "no"
        outlooks = [self.no_outlook]
        for word, tag in zip(reversed(sentence.words), reversed(sentence.tags)):
            outlooks.append(codes[mark] + codes[verb])
            if self.is_mark[word.form]:
                mark, verb = word.form, "no" if verb == "no" else "far"
            if tag.startswith("V"):
                verb = "near"
        return [self.no_outlook, *reversed(outlooks)]

    def legal(self, c: State) -> list[str]:
        if c.b < len(c.words.morphs):
            return [SH, RA, LA] if len(c.stack) > 1 else [SH]
        return [RA] if len(c.stack) > 1 else []

    def terminal(self, c: State) -> bool:
        return len(c.stack) == 1 and c.b == len(c.words.morphs)

    def effect(self, c: State, move: Move) -> State:
        words, stack, b, nodes, label = c.words, c.stack, c.b, c.nodes, move.label
        if move.kind == SH:
            following = self._facing(words, b, b + 1, words.fresh[b + 1])
            return State(words, (*stack, b), b + 1, (*nodes, following), c.arcs)
        s1, s0, front = nodes[-3:]
        child = s0[0] + self.label[label]
        if move.kind == LA:
            head, labels = b, (*front[LEFT_LABELS], label)
            left = (child, front[LC], self.side[labels])
            front = (*front[:LC], *left, *front[RC:LEFT_LABELS], labels, ())
        else:
            head, labels = stack[-2], (*s1[RIGHT_LABELS], label)
            right = (child, s1[RC], self.side[labels] if head else self.root_side)
            s1 = (*s1[:RC], *right, s1[PAIR], (), labels)
        nodes = (*nodes[:-3], s1, self._facing(words, stack[-2], b, front))
        return State(words, stack[:-1], b, nodes, (head, stack[-1], label, c.arcs))

    apply = effect  # only legal moves are tried

    def _facing(self, words: Words, a: int, b: int, node: Node) -> Node:
        """The node of b, with the codes of its relation to a, which is the node before it."""
        _, _, _, morphs, marks = words
        if b == len(morphs):
            return node
        pair = self.root_pair
        if a != ROOT:
            between = self.few[marks[b - 1] - marks[a]]
            pair = self.distance[b - a] + between + self.agreement[morphs[a], morphs[b]]
        return (*node[:PAIR], pair, node[LEFT_LABELS], ())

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


def _places() -> dict[Term, tuple[int, int]]:
    """The piece that holds each address's record; or another atom, and where in the piece."""
    places = {address: (len(NODES) * SIZE + k, 0) for k, address in enumerate(AHEAD)}
    places |= {atom: (len(NODES) * SIZE + len(AHEAD), j) for j, atom in enumerate(OUTLOOK)}
    for k, node in enumerate(NODES):
        at = {name: k * SIZE + index for index, name in enumerate(PIECES)}
        places[node] = at["self"], 0
        for name in ("pred", "succ", "lc", "lc2", "rc", "rc2"):
            places[term(name, node)] = at[name], 0
        for name in ("lc", "lc2", "rc", "rc2"):
            places[term("d", term(name, node))] = at[name], -1
        for side, names in ("left", ("lval", "llabels")), ("right", ("rval", "rlabels")):
            places |= {term(name, node): (at[side], j) for j, name in enumerate(names)}
        for j, name in enumerate(("dist", "punct", "agree") if k else ()):
            places[term(name, NODES[k - 1], node)] = at["pair"], j
    return places

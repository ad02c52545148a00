"""The whole of MaltParser as Nivre and Hall (2005) ran it, in one file that imports no other.

A parser builds a tree by a sequence of moves. An oracle knows the right moves for a tree in a
treebank, a feature model describes each situation, and a learner finds which move goes with which
description. Left out: crossing arcs, tagging, speed tricks and checks of the input. Unlike
the package by default, it puts no ROOT on the stack: a root is a word that gets no head.

With no arguments it takes half a minute on the samples. Or name two small CoNLL files: TRAIN TEST.
"""

import sys
from collections import Counter, defaultdict
from functools import cache
from heapq import nsmallest
from operator import getitem
from pathlib import Path
from typing import NamedTuple


class Word(NamedTuple):
    form: str
    tag: str
    head: int  # 0 for the root of the sentence
    label: str


Sentence = dict[int, Word]  # by position, from 1
Arcs = dict[int, tuple[int, str]]  # for each word that is attached: its head and label
Move = tuple[str, str]  # a kind, and the label of the arc that it builds
Instance = tuple[str, ...]  # the value of each feature
SHIFT, REDUCE = ("SH", ""), ("RE", "")


def read(path: str) -> list[Sentence]:
    blocks = Path(path).read_text(encoding="utf-8-sig").split("\n\n")
    tables = [[line.split("\t") for line in block.split("\n")] for block in blocks]
    words = [[row for row in table if row[0].isdigit()] for table in tables]  # not comments
    if not any(words) or any(len(r) < 8 or not r[6].isdigit() for rows in words for r in rows):
        sys.exit(f"{path} is not a treebank in CoNLL format; `malt-ref validate` says where")
    return [{int(r[0]): Word(r[1], r[3], int(r[6]), r[7]) for r in rows} for rows in words if rows]


def arcs_of(sentence: Sentence) -> Arcs:
    return {i: (word.head, word.label) for i, word in sentence.items() if word.head != 0}


# ---- The parsing algorithm: arc-eager (Nivre 2003)
class Config(NamedTuple):
    stack: list[int]  # σ: the words in progress, with the top last
    buffer: list[int]  # τ: the words still to read
    arcs: Arcs


def is_legal(move: Move, c: Config) -> bool:
    """Return whether a move is legal: a word gets one head, and needs it before it is reduced."""
    has_head = c.stack[-1] in c.arcs
    return {"SH": True, "RA": True, "LA": not has_head, "RE": has_head}[move[0]]


def apply(move: Move, c: Config) -> Config:
    stack, [j, *rest], arcs = c
    match move:
        case "LA", label:  # (σ|i, j|τ) ⇒ (σ, j|τ), and j → i
            return Config(stack[:-1], [j, *rest], arcs | {stack[-1]: (j, label)})
        case "RA", label:  # (σ|i, j|τ) ⇒ (σ|i|j, τ), and i → j
            return Config([*stack, j], rest, arcs | {j: (stack[-1], label)})
        case "RE", _:  # (σ|i, τ) ⇒ (σ, τ)
            return Config(stack[:-1], [j, *rest], arcs)
    return Config([*stack, j], rest, arcs)  # SH: (σ, j|τ) ⇒ (σ|j, τ)


def oracle(c: Config, gold: Sentence) -> Move:
    """Return the next move towards the gold tree."""
    [*below, i], j = c.stack, c.buffer[0]
    if gold[i].head == j:
        return "LA", gold[i].label
    if gold[j].head == i:
        return "RA", gold[j].label
    hides = any(gold[j].head == k or gold[k].head == j for k in below)  # j has an arc below i
    return REDUCE if hides and is_legal(REDUCE, c) else SHIFT


# ---- The feature model
def features(c: Config, sentence: Sentence) -> Instance:
    """Return the features Φ(c): tags (p), forms (w) and labels (d). Position 0 means no word."""
    s0, s1 = [*reversed(c.stack), 0][:2]
    t0, t1, t2, t3 = [*c.buffer, 0, 0, 0][:4]
    h = {i: head for i, (head, _) in c.arcs.items()}
    left = min((i for i in h if h[i] == s0 and i < s0), default=0)
    right = max((i for i in h if h[i] == s0 and i > s0), default=0)
    next_left = min((i for i in h if h[i] == t0), default=0)
    p = [sentence[i].tag if i else "" for i in (s1, s0, t0, t1, t2, t3)]
    w = [sentence[i].form if i else "" for i in (h.get(s0, 0), s0, t0, t1)]
    d = [c.arcs[i][1] if i in c.arcs else "" for i in (s0, left, right, next_left)]
    return tuple(map(sys.intern, (*p, *w, *d)))  # interned strings compare faster


# ---- The learner: IB1 with the modified value difference metric, MVDM
class IB1:
    K = 5  # how many of the nearest distances vote
    RARE = 3  # a value seen less often than this resembles no other

    def __init__(self, examples: list[tuple[Instance, Move]]) -> None:
        """Store the examples, and count which moves occur with each value of each feature."""
        self.examples = examples
        self.counts: dict[int, dict[str, dict[Move, int]]] = defaultdict(dict)
        for instance, move in examples:
            for f, value in enumerate(instance):
                self.counts[f].setdefault(value, Counter())[move] += 1
        # δ from a value to every value seen in training; cached, since many queries need it
        self.deltas = cache(lambda f, a: {b: self.delta(f, a, b) for b in self.counts[f]})

    def delta(self, f: int, a: str, b: str) -> float:
        """Return the MVDM distance of two values of feature f: ½ Σ |P(move | a) − P(move | b)|."""
        p, q = self.counts[f].get(a, {}), self.counts[f][b]
        m, n = sum(p.values()), sum(q.values())
        if min(m, n) < self.RARE:
            return float(a != b)
        return sum(abs(p.get(move, 0) / m - q.get(move, 0) / n) for move in {**p, **q}) / 2

    def rank(self, x: Instance) -> list[Move]:
        """Return moves, best first. The nearest examples vote, with the weight 1 / distance."""
        deltas = [self.deltas(f, value) for f, value in enumerate(x)]
        distances = [sum(map(getitem, deltas, y)) for y, _ in self.examples]  # Σ deltas[f][y[f]]
        reach = nsmallest(self.K, set(distances))[-1]
        votes: dict[Move, float] = defaultdict(float)
        for distance, (_, move) in zip(distances, self.examples):
            if distance <= reach:
                votes[move] += 1 / (distance + 1e-16)
        return sorted(votes, key=lambda move: -votes[move])


# ---- Learning, parsing and scoring
def train(treebank: list[Sentence]) -> IB1:
    examples = []
    for gold in treebank:
        c, decisions = Config([], list(gold), {}), []
        while c.buffer:
            move = oracle(c, gold) if c.stack else SHIFT
            if c.stack:  # with an empty stack there is nothing to decide
                decisions.append((features(c, gold), move))
            c = apply(move, c)
        if c.arcs == arcs_of(gold):  # the oracle fails on a tree with crossing arcs
            examples += decisions
    return IB1(examples)


def parse(sentence: Sentence, guide: IB1) -> Arcs:
    """Make the best legal move until the input ends. A word left with no head is a root."""
    c = Config([], list(sentence), {})
    while c.buffer:
        ranked = guide.rank(features(c, sentence)) if c.stack else []
        c = apply(next((move for move in ranked if is_legal(move, c)), SHIFT), c)
    return c.arcs


def las(treebank: list[Sentence], parses: list[Arcs]) -> float:
    """Return the LAS: the percentage of words with the right head and label."""
    right = [a.get(i) == arcs_of(gold).get(i) for gold, a in zip(treebank, parses) for i in gold]
    return 100 * sum(right) / len(right)


if __name__ == "__main__":
    samples = Path(__file__).resolve().parents[1] / "data/samples"
    files = sys.argv[1:] or [f"{samples}/en-train.conllu", f"{samples}/en-test.conllu"]
    if len(files) != 2 or not all(Path(file).is_file() for file in files):
        sys.exit("give two CoNLL files that exist: one to learn from, and one to test on")
    guide, unseen = train(read(files[0])), read(files[1])
    print(f"{len(guide.examples):,} examples learnt; parsing {len(unseen):,} sentences", flush=True)
    print(f"LAS {las(unseen, [parse(sentence, guide) for sentence in unseen]):.1f}")

"""The grader for assignment 6: pseudo-projective lifting.

It uses the head scheme of Nivre and Nilsson (2005). Arcs may be lifted in any order. When a word is
lowered and several possible heads are equally deep, any of them is accepted.
"""

from collections.abc import Iterator
from functools import partial
from string import ascii_lowercase
from typing import Any

from malt_ref.graph import Heads, Sentence
from malt_ref.pseudo_projective import projectivize
from malt_ref.teaching.assignments.cases import (
    Ask,
    Case,
    GradingOptions,
    are_nodes,
    drawn,
    one_of,
    sentence_of,
    unless,
)
from malt_ref.wellformed import is_tree, nonprojective_arcs


def lift(ask: Ask, options: GradingOptions) -> None:
    # `_outcomes` tries every order of lifts, which would be too slow on the longest hidden trees.
    for tree in options.trees(more=12, longest=8 if options.seed is None else 7):
        right = _outcomes(tree)
        expected = one_of(map(list, right[:3])) + (" or others" if len(right) > 3 else "")
        judge, picture = partial(_judge_lift, tree, right), partial(drawn, tree)
        mistake = partial(_lift_mistake, tree)
        ask(Case("lift", {"heads": list(tree.heads)}, expected, judge, picture, mistake))


def mark(ask: Ask, options: GradingOptions) -> None:
    for tree in options.trees():
        tree = sentence_of(tree.heads, [None, *ascii_lowercase[: len(tree)]])
        lifted = projectivize(tree, "head")
        arguments = {"heads": tree.heads, "lifted": lifted.heads, "labels": tree.labels}
        listed = {name: list(value) for name, value in arguments.items()}
        judge, picture = partial(_judge_marks, tree, lifted), partial(_before_after, tree, lifted)
        mistake = partial(_mark_mistake, tree, lifted)
        ask(Case("mark", listed, str(list(lifted.labels)), judge, picture, mistake))


def lower(ask: Ask, options: GradingOptions) -> None:
    for tree, word in _marked(options):
        right = [_moved(tree.heads, word, head) for head in _candidates(tree, word)]
        arguments = {"heads": list(tree.heads), "labels": list(tree.labels)}
        expected = one_of(map(list, right or [tree.heads]))
        judge, mistake = (
            partial(_judge_lower, tree, word, right),
            partial(_lower_mistake, tree, word),
        )
        ask(Case("lower", arguments, expected, judge, partial(drawn, tree), mistake))


def _moved(heads: Heads, word: int, head: int | None) -> Heads:
    """Return a copy of `heads` in which `word` has the new head `head`."""
    return (*heads[:word], head, *heads[word + 1 :])


def _outcomes(tree: Sentence) -> list[Heads]:
    """Return each projective tree, as its heads, that lifting this tree's arcs can produce.

    There may be several, because the non-projective arcs can be lifted in different orders.
    """
    agenda: list[Heads] = [tree.heads]
    seen, ends = set(agenda), []
    for heads in agenda:
        arcs = nonprojective_arcs(sentence_of(heads).graph)
        ends += [] if arcs else [heads]
        for head, word, _ in arcs:
            if (after := _moved(heads, word, heads[head])) not in seen:
                seen.add(after)
                agenda.append(after)
    return ends


def _marked(options: GradingOptions) -> Iterator[tuple[Sentence, int]]:
    """Yield (projective tree, word) pairs, in which only that word's label says it was lifted.

    The label ends in "|b", which means that the word's original head is labelled "b". Labels are
    random, so there may be no such head, as can happen in a real parser's output.
    """
    random = options.random()
    for tree in options.trees(projective=True, every=5, more=40):
        for word in random.sample(range(1, len(tree) + 1), min(len(tree), 3)):
            labels = [None, *random.choices("ab", k=len(tree))]
            labels[word] = f"{labels[word]}|b"
            yield sentence_of(tree.heads, labels), word


def _candidates(tree: Sentence, word: int) -> list[int]:
    """Return the words that are acceptable as the new head when `word` is lowered.

    They are the nearest descendants of its current head that have the label "b", which the test
    trees use for the original head. The subtree of `word` is not searched.
    """
    level = [tree.heads[word] or 0]
    while level := [node for head in level for node in tree.dependents[head] if node != word]:
        if found := [node for node in level if tree.labels[node] == "b"]:
            return found
    return []


def _before_after(tree: Sentence, lifted: Sentence) -> str:
    return f"{drawn(tree)}\nlifted and marked\n{drawn(lifted)}"


def _not_a_tree(tree: Sentence, answer: Any) -> str | None:
    """Return a message if the answer is not a list of heads that form a tree, or else None."""
    if not isinstance(answer, list) or not are_nodes(answer[1:], len(tree)):
        return "return a list like heads: None, and then the head of each word"
    return unless(is_tree(sentence_of(answer)), "these heads do not form a tree")


def _judge_lift(tree: Sentence, right: list[Heads], answer: Any) -> str | None:
    if problem := _not_a_tree(tree, answer):
        return problem
    for head, word, _ in nonprojective_arcs(sentence_of(answer).graph):
        return f"the arc {head} → {word} of your tree is non-projective"
    why = "no order of lifts gives this tree; lift only non-projective arcs, one step at a time"
    return unless((None, *answer[1:]) in right, why)


def _judge_marks(tree: Sentence, lifted: Sentence, answer: Any) -> str | None:
    if not isinstance(answer, list) or len(answer) != len(tree) + 1:
        return "return a list like labels: None, and then the label of each word"
    for word, (old, new) in enumerate(zip(tree.heads, lifted.heads)):
        if word and answer[word] != lifted.labels[word]:
            return f"word {word} was " + ("not lifted" if old == new else f"lifted from word {old}")
    return None


def _judge_lower(tree: Sentence, word: int, right: list[Heads], answer: Any) -> str | None:
    where = f"below node {tree.heads[word]} and outside the subtree of word {word}"
    if right:
        why = f"the new head must be the highest word labelled b {where}"
    else:
        why = f"the heads must not change, since there is no word labelled b {where}"
    return _not_a_tree(tree, answer) or unless((None, *answer[1:]) in (right or [tree.heads]), why)


def _lift_mistake(tree: Sentence, answer: Any) -> Iterator[str]:
    if not nonprojective_arcs(sentence_of(answer).graph):
        yield "lifting further than is needed"
    elif tuple(answer) != tree.heads:
        yield "not checking the arcs again after a lift"


def _mark_mistake(tree: Sentence, lifted: Sentence, answer: Any) -> Iterator[str]:
    for word in range(1, len(tree) + 1):
        if answer[word].count("|") > 1:
            yield "reading a label that is marked already"
        if answer[word] == f"{tree.labels[word]}|{tree.labels[lifted.heads[word] or 0]}":
            yield "marking with the label of the new head"


def _lower_mistake(tree: Sentence, word: int, answer: Any) -> Iterator[str]:
    if not is_tree(sentence_of(answer)):
        yield "searching the marked word's own subtree"
    elif answer[word] == tree.heads[word]:
        yield "giving up the search too soon"
    elif tree.labels[answer[word]] == "b" and _candidates(tree, word):
        yield "searching depth first"


PARTS = [lift, mark, lower]

"""The grader for assignment 7: choose a few features that reach a target score.

All the parser's settings are fixed here, so that a change to the package's defaults cannot change a
student's score.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple

from malt_ref import formats
from malt_ref.evaluation import evaluate
from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.model.training import train, training_instances
from malt_ref.render.output.terminal import arcs_text
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.assignments.cases import Ask, Assignment, Case, Part, unless
from malt_ref.wellformed import require_tree

MOST_FEATURES = 12
PARSER: dict[str, Any] = {"system": "arc-eager", "root": "stack", "pseudo_projective": "head"}
LEARNER: dict[str, Any] = {"learner": "knn", "learner_options": "-m M -k 5 -w 0 -d ID -L 3"}


class Task(NamedTuple):
    """The treebank files on which features are trained and tested, and the LAS for each point."""

    train: str = "sample:en-train.conllu"
    test: str = "sample:en-test.conllu"
    targets: tuple[float, ...] = (80, 85, 88)

    def checked(self) -> Task:
        """Return this task, after making sure that both of its files hold trees."""
        for path in self.train, self.test:
            if path == "-" or not read(path):
                raise MaltError("this holds no trees; name a treebank file", Place(path))
            for sentence in read(path):
                require_tree(sentence)
        return self


@lru_cache(maxsize=3)
def read(path: str) -> list[Sentence]:
    return formats.read(path)


@lru_cache(maxsize=1)
def _parsed(task: Task, features: tuple[str, ...]) -> list[Sentence]:
    """Train a parser with these features, and return its parses of the test sentences."""
    return train(read(task.train), features=features, **PARSER, **LEARNER).parse(read(task.test))


@lru_cache(maxsize=1)
def _useless_feature(features: tuple[str, ...]) -> str | None:
    """Return a message about the first useless feature, or None if all are useful.

    A feature is useless if it has the same value in all training instances, or always has the same
    value as an earlier feature. This is always tested on the sample, where a student can see it.
    """
    sample = read(Task().train)
    rows = [row for row, _ in training_instances(sample, [], features=features, **PARSER)]
    seen: dict[tuple[object, ...], str] = {}
    for name, column in zip(features, zip(*rows)):
        if len(set(column)) == 1:
            return f"{name} is {column[0]} in every configuration, so it tells the learner nothing"
        if column in seen:
            return f"{name} always has the same value as {seen[column]}"
        seen[column] = name
    return None


def _judge_model(answer: Any) -> str | None:
    """Return what is wrong with the student's list of features, or None if it can be used."""
    if not (isinstance(answer, list) and answer and all(isinstance(f, str) for f in answer)):
        return "return a list of strings, such as ['p(stack[0])', 'p(input[0])']"
    if len(answer) > MOST_FEATURES:
        return f"that is {len(answer)} features, but the limit is {MOST_FEATURES}"
    for feature in answer:
        try:
            FeatureModel([feature])
        except MaltError as error:
            return f"in {feature}: {error.cause}"
    return _useless_feature(tuple(answer))


def _shortest_error(task: Task, features: tuple[str, ...]) -> str:
    """Return a drawing of the shortest test sentence that is parsed wrongly with these features."""
    wrong = [
        (parsed, gold)
        for parsed, gold in zip(_parsed(task, features), read(task.test))
        if (parsed.heads, parsed.labels) != (gold.heads, gold.labels)
    ]
    parsed, gold = min(wrong, key=lambda pair: len(pair[0]))
    return f"the shortest of the {len(wrong)} sentences with an error\n{arcs_text(parsed, gold)}"


def _model_mistake(answer: Any) -> Iterator[str]:
    why = _judge_model(answer) or ""
    for sign, name in (
        (
            "in every configuration",
            "using a feature whose value is not known yet, or is never known",
        ),
        ("the same value as", "using two features that mean the same"),
        ("that is ", "using too many features"),
        ("in ", "making a mistake in the feature notation"),
    ):
        if sign in why:
            yield name


def _score_mistake(answer: Any) -> Iterator[str]:
    text = "".join(answer).replace(" ", "")
    if not re.search(r"\b(d|lc|rc|h|lval|rval)\(", text):
        yield "ignoring the tree that is built so far"
    if "input[1]" not in text:
        yield "not looking ahead in the buffer"


def _test_model(ask: Ask) -> None:
    expected = f"at most {MOST_FEATURES} features, all of them useful"
    ask(Case("features", {}, expected, _judge_model, str, _model_mistake))


def _test_score(task: Task, target: float, ask: Ask) -> None:
    """Test that the student's features reach the LAS `target`."""
    trained: list[tuple[str, ...]] = []  # the student's features, once they are known to be valid

    def judge(answer: Any) -> str | None:
        if problem := _judge_model(answer):
            return problem
        trained.append(tuple(answer))
        scores = evaluate(read(task.test), _parsed(task, tuple(answer)))
        return unless(scores.las >= target, f"LAS is {scores.las:.2f}, and UAS {scores.uas:.2f}")

    def picture() -> str:
        return _shortest_error(task, trained[0]) if trained else ""

    def mistake(answer: Any) -> Iterator[str]:
        return _score_mistake(answer) if trained else _model_mistake(answer)

    ask(Case("features", {}, f"LAS {target:g} or more", judge, picture, mistake))


def assignment(task: Task) -> Assignment:
    """Return the assignment, with a part for valid features and a part for each target score."""
    scores = (Part(f"LAS {las:g}", partial(_test_score, task, las)) for las in task.targets)
    return Assignment("features", [Part("model", _test_model), *scores], ["features"])

"""The grader for assignment 7: choose a few features that reach a target score.

All the parser's settings are fixed here, so that a change to the package's defaults cannot change a
student's score.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import Any

from malt_ref import formats
from malt_ref.evaluation import evaluate
from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.model.training import train, training_instances
from malt_ref.render.output.terminal import arcs_text
from malt_ref.support.errors import MaltError
from malt_ref.support.resources import sample
from malt_ref.teaching.assignments.cases import Ask, Case, GradingOptions, Part, unless

MOST_FEATURES = 12
TARGETS = (80, 85, 88)
PARSER: dict[str, Any] = {"system": "arc-eager", "root": "stack", "pseudo_projective": "head"}
LEARNER: dict[str, Any] = {"learner": "knn", "learner_options": "-m M -k 5 -w 0 -d ID -L 3"}


@cache
def _read(part: str) -> list[Sentence]:
    return formats.read(sample(f"en-{part}.conllu"))


@lru_cache(maxsize=1)
def _parsed(features: tuple[str, ...]) -> list[Sentence]:
    """Train a parser with these features, and return its parses of the test sentences."""
    return train(_read("train"), features=features, **PARSER, **LEARNER).parse(_read("test"))


@lru_cache(maxsize=1)
def _useless_feature(features: tuple[str, ...]) -> str | None:
    """Return a message about the first useless feature, or None if all are useful.

    A feature is useless if it has the same value in all training instances, or always has the same
    value as an earlier feature.
    """
    rows = [row for row, _ in training_instances(_read("train"), [], features=features, **PARSER)]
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


def _judge_score(target: int, answer: Any) -> str | None:
    if problem := _judge_model(answer):
        return problem
    scores = evaluate(_read("test"), _parsed(tuple(answer)))
    return unless(scores.las >= target, f"LAS is {scores.las:.2f}, and UAS {scores.uas:.2f}")


def _shortest_error(features: tuple[str, ...]) -> str:
    """Return a drawing of the shortest test sentence that is parsed wrongly with these features."""
    wrong = [
        (parsed, gold)
        for parsed, gold in zip(_parsed(features), _read("test"))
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


_MODEL = Case(
    "features",
    {},
    f"at most {MOST_FEATURES} features, all of them useful",
    _judge_model,
    str,
    _model_mistake,
)


def model(ask: Ask, options: GradingOptions) -> None:
    ask(_MODEL)


def _score_part(target: int) -> Part:
    """Return one part of the assignment: a test that the student's features reach LAS `target`."""

    def part(ask: Ask, options: GradingOptions) -> None:
        picture = partial(_shortest_error, tuple(ask(_MODEL)))
        judge = partial(_judge_score, target)
        ask(Case("features", {}, f"LAS {target} or more", judge, picture, _score_mistake))

    part.__name__ = f"LAS {target}"
    return part


PARTS = [model, *map(_score_part, TARGETS)]

"""Assignment 7: a small feature model against a target score.

Every setting of the parser is named here, so that no change of a default moves the targets.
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

MOST = 12
TARGETS = (80, 85, 88)
PARSER: dict[str, Any] = {"system": "arc-eager", "root": "stack", "pseudo_projective": "head"}
LEARNER: dict[str, Any] = {"learner": "knn", "learner_options": "-m M -k 5 -w 0 -d ID -L 3"}


@cache
def _read(part: str) -> list[Sentence]:
    return formats.read(sample(f"en-{part}.conllu"))


@lru_cache(maxsize=1)
def _parsed(features: tuple[str, ...]) -> list[Sentence]:
    return train(_read("train"), features=features, **PARSER, **LEARNER).parse(_read("test"))


@lru_cache(maxsize=1)
def _idle(features: tuple[str, ...]) -> str | None:
    """What is wrong with the first feature that can tell the learner nothing new."""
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
    if not (isinstance(answer, list) and answer and all(isinstance(f, str) for f in answer)):
        return "return a list of strings, such as ['p(stack[0])', 'p(input[0])']"
    if len(answer) > MOST:
        return f"that is {len(answer)} features"
    for feature in answer:
        try:
            FeatureModel([feature])
        except MaltError as error:
            return f"in {feature}: {error.cause}"
    return _idle(tuple(answer))


def _judge_score(target: int, answer: Any) -> str | None:
    if fault := _judge_model(answer):
        return fault
    scores = evaluate(_read("test"), _parsed(tuple(answer)))
    return unless(scores.las >= target, f"LAS is {scores.las:.2f}, and UAS {scores.uas:.2f}")


def _shortest_error(features: tuple[str, ...]) -> str:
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
        ("in every configuration", "reading what the parser has not built yet, or never has"),
        ("the same value as", "asking the same thing twice"),
        ("that is ", "adding features where some must be chosen"),
        ("in ", "misspelling the notation"),
    ):
        yield from [name] * (sign in why)


def _score_mistake(answer: Any) -> Iterator[str]:
    text = "".join(answer).replace(" ", "")
    if not re.search(r"\b(d|lc|rc|h|lval|rval)\(", text):
        yield "ignoring the tree that is built so far"
    if "input[1]" not in text:
        yield "not looking ahead in the buffer"


_MODEL = Case(
    "features", {}, f"at most {MOST} features, each of some use", _judge_model, str, _model_mistake
)


def model(ask: Ask, terms: GradingOptions) -> None:
    ask(_MODEL)


def _reaching(target: int) -> Part:
    def part(ask: Ask, terms: GradingOptions) -> None:
        picture = partial(_shortest_error, tuple(ask(_MODEL)))
        judge = partial(_judge_score, target)
        ask(Case("features", {}, f"LAS {target} or more", judge, picture, _score_mistake))

    part.__name__ = f"LAS {target}"
    return part


PARTS = [model, *map(_reaching, TARGETS)]

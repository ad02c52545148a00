"""Makes the linear learners from their option strings. docs/learners.md explains each option."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Any

from malt_ref.learners.base import Classifier, Learner
from malt_ref.learners.linear import Linear, crammer_singer, maxent
from malt_ref.learners.linear.ascent import Ascent, DenseWeights
from malt_ref.learners.linear.perceptron import SCALE, Perceptron
from malt_ref.learners.options import Setting, number, read_flags, whole
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError
from malt_ref.support.stored import State

FOR_PARSING = "-m 70 -w 1.5 -e 0.9 -b 0.1 -s 180"
# With little data, a wider margin overfits less, and there are few weights to prune.
FOR_FEW_WORDS = "-m 140 -w 0 -s 300"


def perceptron(text: str, setting: Setting) -> Perceptron:
    """Return the perceptron learner for an option string."""

    def read(text: str) -> dict[str, Any]:
        flags = read_flags(text, "perceptron", ["-i", "-m", "-w", "-e", "-b", "-s"])
        return dict(_field(flag, value, setting.parser) for flag, value in flags)

    fields = read(f"{FOR_PARSING} {text}" if setting.parser else text)
    if setting.parser:
        fields["with_few_words"] = tuple(read(f"{FOR_FEW_WORDS} {text}").items())
    return fast_or_plain(Perceptron)(**fields, seed=setting.seed)


def _field(flag: str, value: str, parser: bool) -> tuple[str, float]:
    """Return the name of the `Perceptron` field that a flag sets, and the value to give it.

    `parser` says whether a parser is being trained. Some flags are an error otherwise.
    """
    match flag:
        case "-i":
            return "epochs", whole(flag, value, 1)
        case "-m":
            return "margin", whole(flag, value, 0, 10_000)
        case "-w":
            return "prune_below", round(SCALE * number(flag, value, 0, 10_000))
        case _ if not parser:
            raise MaltError(
                f"the perceptron option {flag} is for training a parser, "
                "not for training a classifier on its own; leave it out"
            )
        case "-s":
            return "settled", whole(flag, value) or inf
    return "explore" if flag == "-e" else "blank", number(flag, value, 0, 1)


def maximum_entropy(text: str, setting: Setting) -> Ascent:
    default = Ascent("maxent", maxent.improve, maxent.Maxent, c=1.0, tolerance=0.02, bias=True)
    return _configured(default, text, setting)


def linear_svm(text: str, setting: Setting) -> Ascent:
    improve = crammer_singer.improve
    default = Ascent("linear-svm", improve, Linear, c=0.1, tolerance=0.02, bias=False)
    return _configured(default, text, setting, solver="4")


def _configured(ascent: Ascent, text: str, setting: Setting, solver: str | None = None) -> Ascent:
    """Return a copy of the learner with the options in `text`, which uses LIBLINEAR's syntax.

    `solver` is LIBLINEAR's number for this learner. It is the only value that -s accepts.
    """
    ascent = replace(ascent, seed=setting.seed, weights=fast_or_plain(DenseWeights))
    for flag, value in read_flags(text, ascent.kind, ["-c", "-e", "-B", "-i", "-s"], ["-q"]):
        if flag == "-c":
            ascent.c = number(flag, value, 1e-6, 1e6)
        elif flag == "-e":
            ascent.tolerance = number(flag, value, 1e-6)
        elif flag == "-i":
            ascent.passes = whole(flag, value, 1)
        elif flag == "-B" and (number(flag, value) == 1 or number(flag, value) < 0):
            ascent.bias = float(value) == 1
        elif flag != "-q" and (flag, value) != ("-s", solver):
            takes = "-B 1 for a bias and -B -1 for none" + (f", and -s {solver}" if solver else "")
            raise MaltError(f"{ascent.kind} does not support {flag} {value}; it takes {takes}")
    return ascent


# For each learner: the function that makes it, and the one that restores its classifier.
LEARNERS: dict[str, tuple[Callable[[str, Setting], Learner], Callable[[State], Classifier]]] = {
    "perceptron": (perceptron, Perceptron.restore),
    "maxent": (maximum_entropy, maxent.Maxent.from_state),
    "linear-svm": (linear_svm, Linear.from_state),
}

"""Makes the neural learner from its option string. docs/learners.md explains each option."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from malt_ref.learners.neural.network import ACTIVATIONS
from malt_ref.learners.neural.training import OPTIMISERS, NeuralLearner
from malt_ref.learners.neural.vectors import MOST_DIMENSIONS
from malt_ref.learners.options import Setting, number, read_flags, whole
from malt_ref.support.errors import unknown

SIZES = {  # for each flag: its field of `NeuralLearner`, and its largest value
    "-d": ("dimensions", MOST_DIMENSIONS),
    "-h": ("hidden", 2000),
    "-i": ("epochs", 100_000),
    "-b": ("batch_size", 100_000),
}
NUMBERS = {  # for each flag: its field, and its smallest and largest value
    "-l": ("rate", 1e-9, 1e6),
    "-p": ("dropout", 0, 0.95),
    "-r": ("rare", 0, 1e9),
    "-c": ("confident", 0.5, 1),
}
RATES = {  # the default learning rates; the cube has steeper gradients, so it needs lower ones
    "relu": {"adagrad": NeuralLearner.rate, "adam": 0.01, "sgd": 1.0},
    "cube": {"adagrad": 0.2, "adam": 0.005, "sgd": 0.1},
}
# A file's name may contain _, which elsewhere separates options. With spaces, it needs quotes.
_VECTORS = re.compile(r"""(?:^|(?<=[\s_]))-v(?:\s+|_)?(?:"([^"]+)"|'([^']+)'|(\S+))""")


def learner(text: str, setting: Setting) -> NeuralLearner:
    """Return the neural learner for an option string."""
    fields: dict[str, Any] = {}
    for match in _VECTORS.finditer(text):
        fields["vectors"] = match[1] or match[2] or match[3]
    flags = [*SIZES, *NUMBERS, "-a", "-o", "-v"]
    for flag, value in read_flags(_VECTORS.sub("", text), "neural", flags):
        if flag in SIZES:
            name, most = SIZES[flag]
            fields[name] = whole(flag, value, 1, most)
        elif flag in NUMBERS:
            name, *limits = NUMBERS[flag]
            fields[name] = number(flag, value, *limits)
        elif flag == "-a":
            fields["activation"] = _choice("activation", value, ACTIVATIONS)
        else:
            fields["optimiser"] = _choice("optimiser", value, OPTIMISERS)
    made = NeuralLearner(**fields, seed=setting.seed)
    return replace(made, rate=fields.get("rate", RATES[made.activation][made.optimiser]))


def _choice(what: str, value: str, known: Collection[str]) -> str:
    """Return the value in lower case, or raise an error if it is not among the `known` ones."""
    if value.lower() not in known:
        raise unknown(what, value, known)
    return value.lower()

"""Reads the options of the SVM, in LIBSVM's syntax."""

import re
from dataclasses import dataclass, field, replace

from malt_ref.learners.options import number, read_flags, whole
from malt_ref.learners.svm.kernel import KINDS
from malt_ref.support.errors import MaltError, unknown

# A parser's defaults, inside the ranges that Hall, Nivre and Nilsson (2006, section 4.3) searched.
FOR_PARSING = "-t 1 -d 2 -g 0.2 -r 0 -c 0.5 -e 1"

_FLAGS = ("-s", "-t", "-d", "-g", "-r", "-c", "-e", "-h", "-m", "-b", "-w", "-M")
# Unlike the other flags, -w takes two values: a class, with no space before it, and its weight.
_WEIGHT = re.compile(r"(?<![^\s_])-w([^\s_]\S*?)[\s_]+([-+]?[\d.][^\s_]*)")
_SMALL, _LARGE = 1e-12, 1e12  # outside this range, floats are not precise enough for SMO


@dataclass(frozen=True)
class Options:
    """The options of the SVM. The defaults are LIBSVM's."""

    kernel: str = "rbf"
    d: int = 3
    γ: float = 0.0  # 0 means 1 / (the number of dimensions)
    r: float = 0.0
    C: float = 1.0
    weights: dict[str, float] = field(default_factory=dict)  # a class's C is its weight times C
    ε: float = 0.001
    shrinking: bool = True
    megabytes: float = 100.0
    probability: bool = False
    one_versus_all: bool = False


def read_options(text: str) -> Options:
    """Parse a string of LIBSVM options. If a flag is given twice, the later value is used.

    >>> options = read_options("-t 1 -d2 -c_0.5 -wLA+nmod:poss 3")
    >>> options.kernel, options.d, options.C, options.weights
    ('polynomial', 2, 0.5, {'LA+nmod:poss': 3.0})
    """
    weights = {
        label: number(f"-w{label}", weight, _SMALL, _LARGE)
        for label, weight in _WEIGHT.findall(text)
    }
    options = Options(weights=weights)
    for flag, value in read_flags(_WEIGHT.sub("", text), "svm", _FLAGS, ["-q"]):
        options = _set(options, flag, value)
    return options


def _set(options: Options, flag: str, value: str) -> Options:
    """Return a copy of the options with one flag set. Raise an error if its value is invalid."""
    match flag:
        case "-s" if whole(flag, value) != 0:
            raise MaltError(f"svm does not support the option -s {value}; use -s 0 (C-SVC)")
        case "-t" if whole(flag, value) >= len(KINDS):
            known = ", ".join(f"{t} ({kind})" for t, kind in enumerate(KINDS))
            raise MaltError(f"svm does not support the option -t {value}; choose from {known}")
        case "-t":
            return replace(options, kernel=KINDS[whole(flag, value)])
        case "-d":
            return replace(options, d=whole(flag, value))
        case "-g":
            return replace(options, γ=number(flag, value, 0, _LARGE))
        case "-r":
            return replace(options, r=number(flag, value, -_LARGE, _LARGE))
        case "-c":
            return replace(options, C=number(flag, value, _SMALL, _LARGE))
        case "-e":
            return replace(options, ε=number(flag, value, _SMALL, _LARGE))
        case "-h":
            return replace(options, shrinking=bool(whole(flag, value, 0, 1)))
        case "-m":
            return replace(options, megabytes=number(flag, value, 0, _LARGE))
        case "-b":
            return replace(options, probability=bool(whole(flag, value, 0, 1)))
        case "-M" if value not in ("ovo", "ova"):
            raise unknown("multi-class strategy (-M)", value, ["ovo", "ova"])
        case "-M":
            return replace(options, one_versus_all=value == "ova")
        case "-w":
            raise MaltError("the svm option -w needs a class and a weight, as in -wSH 2")
    return options  # -s 0 (C-SVC) and -q (quiet) are accepted, and change nothing

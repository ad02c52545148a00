"""Reads learner options in the syntax of TiMBL and LIBSVM: `-k 5`, `-k5`, `+x`, `-t_1_-d_2`."""

import math
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from malt_ref.support.errors import MaltError


class Setting(NamedTuple):
    """The settings that every learner is given, such as the seed, besides its option string."""

    seed: int = 1
    jobs: int = 1
    plain: bool = False  # use the plain version even if there is a fast version
    parser: bool = False  # use the default options for parsing, not those of the original tool


def read_flags(
    text: str, learner: str, valued: Collection[str], switches: Collection[str] = ()
) -> Iterator[tuple[str, str]]:
    """Yield each (flag, value) pair of an option string. Raise an error for an unknown flag.

    The flags in `valued` take a value, and those in `switches` do not. `learner` is the name that
    error messages use.

    >>> list(read_flags("-k5 -d ID +x -r_-1", "knn", ["-k", "-d", "-r"], ["+x"]))
    [('-k', '5'), ('-d', 'ID'), ('+x', ''), ('-r', '-1')]
    """
    words = iter(re.findall(r"[^\s_]+", text))
    for word in words:
        if word in switches:
            yield word, ""
            continue
        flag = max((flag for flag in valued if word.startswith(flag)), key=len, default=None)
        if flag is None:
            known = " ".join([*valued, *switches])
            raise MaltError(f"{learner} does not support the option {word}; it takes {known}")
        value = word[len(flag) :] or next(words, "")
        if not value:
            raise MaltError(f"the {learner} option {flag} needs a value")
        yield flag, value


def number(flag: str, value: str, least: float = -math.inf, most: float = math.inf) -> float:
    """Convert a flag's value to a finite float from `least` to `most`, or raise an error."""
    try:
        result = float(value)
    except ValueError:
        result = math.nan
    if not math.isfinite(result):
        raise MaltError(f"the learner option {flag} needs a number, not {value!r}")
    if not least <= result <= most:
        bound = f"at least {least:g}" if result < least else f"at most {most:g}"
        raise MaltError(f"the learner option {flag} must be {bound}, not {value}")
    return result


def whole(flag: str, value: str, least: float = 0, most: float = math.inf) -> int:
    """Convert a flag's value to a whole number from `least` to `most`, or raise an error."""
    result = number(flag, value, least, most)
    if not result.is_integer():
        raise MaltError(f"the learner option {flag} needs a whole number, not {value!r}")
    return int(result)

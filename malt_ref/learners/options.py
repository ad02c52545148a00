"""Option strings as TiMBL and LIBSVM spell them: `-k 5`, `-k5`, `+x`, `-t_1_-d_2`."""

import math
import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from malt_ref.support.errors import MaltError


class Setting(NamedTuple):
    """What a learner is told beside its own options."""

    seed: int = 1
    jobs: int = 1
    plain: bool = False  # use the plain version even where there is a fast twin
    parser: bool = False  # start from the papers' options for parsing, not the original tool's


def read_flags(
    text: str, learner: str, valued: Collection[str], switches: Collection[str] = ()
) -> Iterator[tuple[str, str]]:
    """Each flag with its value, in order. A flag that is not listed is refused by name.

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
    """A flag's value as a finite number within bounds."""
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
    """A flag's value as a whole number within bounds."""
    result = number(flag, value, least, most)
    if not result.is_integer():
        raise MaltError(f"the learner option {flag} needs a whole number, not {value!r}")
    return int(result)

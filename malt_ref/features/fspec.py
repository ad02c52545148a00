"""Reads one line of the fspec language (Hall and Nivre 2006, figure 5).

    TYPE  STRUCTURE  list  linear  head  child  sibling  suffix

The columns from `list` to `sibling` are offsets, which are applied in that order to find a word. A
negative offset goes left, and a column that is left out is 0. As in MaltParser, a negative list
offset counts from the bottom of the CONTEXT stack.

>>> print(read_line("DEP STACK 0 0 0 -1"), read_line("LEX INPUT 1 0 0 0 0 3"))
d(lc(stack[0])) suffix(w(input[1]), 3)
"""

import re

from malt_ref.features.notation import DEEPEST
from malt_ref.features.terms import Term, term
from malt_ref.support.errors import MaltError, Place, unknown

TYPES = {"POS": "p", "DEP": "d", "LEX": "w", "CPOS": "upos", "LEMMA": "lemma", "FEATS": "feats"}
STRUCTURES = {"STACK": "stack", "INPUT": "input", "CONTEXT": "context"}
NUMBERS = (
    "list offset",
    "linear offset",
    "head offset",
    "child offset",
    "sibling offset",
    "suffix",
)
STEPS = (("pred", "succ"), ("h", "h"), ("lc", "rc"), ("ls", "rs"))  # leftward, rightward
UNSIGNED = ("head offset", "suffix")


def read_line(line: str, place: Place | None = None) -> Term:
    """Parse one fspec line, such as "POS STACK 0", into a term. `place` is shown in errors."""
    start = place or Place("fspec", 1)
    matches = re.finditer(r"\S+", line.partition("#")[0])
    (kind, here), *rest = [(m[0], start._replace(column=m.start() + 1)) for m in matches]
    if kind not in TYPES:
        raise unknown("feature type", kind, TYPES, here)
    if not rest:
        raise MaltError(f"{kind} must be followed by one of {', '.join(STRUCTURES)}", here)
    (structure, here), *fields = rest
    if structure not in STRUCTURES:
        raise unknown("data structure", structure, STRUCTURES, here)
    if len(fields) > len(NUMBERS):
        raise MaltError("a line has at most eight columns; remove the rest", fields[6][1])

    unsigned = UNSIGNED if structure == "CONTEXT" else ("list offset", *UNSIGNED)
    numbers = [_number(name, *field, name in unsigned) for name, field in zip(NUMBERS, fields)]
    index, *offsets, suffix = numbers + [0] * (len(NUMBERS) - len(numbers))
    if sum(map(abs, offsets)) > DEEPEST - 2:
        cause = f"the offsets add up to more than {DEEPEST - 2} steps; use smaller offsets"
        raise MaltError(cause, fields[1][1])
    if suffix and TYPES[kind] not in ("w", "lemma"):
        cause = f"only LEX and LEMMA take a suffix length, not {kind}; remove this column"
        raise MaltError(cause, fields[5][1])

    address = term(STRUCTURES[structure], index) if index >= 0 else term("rightcontext", -1 - index)
    for offset, (leftward, rightward) in zip(offsets, STEPS):
        for _ in range(abs(offset)):
            address = term(leftward if offset < 0 else rightward, address)
    feature = term(TYPES[kind], address)
    return term("suffix", feature, suffix) if suffix else feature


def _number(name: str, text: str, place: Place, unsigned: bool) -> int:
    """Parse the whole number in the column called `name`. If `unsigned`, it must be 0 or more."""
    if not re.fullmatch("[-+]?[0-9]{1,9}", text):
        raise MaltError(f"the {name} must be a whole number, not {text!r}", place)
    if int(text) < 0 and unsigned:
        raise MaltError(f"the {name} cannot be negative", place)
    return int(text)

"""Reads a feature in the papers' functional notation.

    feature  ::=  call ("&" call)*
    call     ::=  name "(" argument ("," argument)* ")"  |  structure "[" number "]"
    argument ::=  feature | number | "text"

>>> print(read_feature("l(lc(σ[0])) & suffix(w(τ[1]),3)"))
d(lc(stack[0])) & suffix(w(input[1]), 3)

In one paper l means the label, and in another the leftmost child. We read it as the leftmost child
where an address is expected, and as the label elsewhere:

>>> print(read_feature("l(l(σ[0])) & d(r(τ[0]))"))
d(lc(stack[0])) & d(rc(input[0]))
"""

import re

from malt_ref.features import maltparser
from malt_ref.features.functions import FUNCTIONS, NODE, VALUE, result_of
from malt_ref.features.terms import AND, STRUCTURES, Term
from malt_ref.support.errors import MaltError, Place, unknown

ALIASES = {"σ": "stack", "τ": "input", "υ": "context", "buffer": "input", "l": "d", "r": "rc"}
DEEPEST = 50  # the limit on nested calls: more than a feature needs, but safe for recursion
TOKEN = re.compile(r'"(?:[^"]|"")*"|\w+|#.*|\S')


def read_feature(text: str, place: Place | None = None) -> Term:
    """Parse one feature, such as "p(stack[0])", into a term. `place` is shown in errors."""
    reader = _Reader(text, place)
    feature = reader.feature(0)
    if reader.peek():
        raise reader.error(f"unexpected {reader.peek()!r}; write one feature a line")
    if result_of(feature) == NODE:
        raise reader.error(
            f"{feature} is only an address, which finds a word; say which attribute of the word "
            f"to read, as in p({feature})",
            0,
        )
    return feature


class _Reader:
    """A recursive-descent parser for the text of one feature.

    In its methods, `depth` counts the enclosing calls, and `wanted` is the type that is expected.
    """

    def __init__(self, text: str, place: Place | None) -> None:
        found = [(m.start(), m[0]) for m in TOKEN.finditer(text) if not m[0].startswith("#")]
        self.tokens = [*found, (len(text.rstrip()), "")]
        self.at = 0
        self.place = place or Place(f"feature {text!r}")

    def feature(self, depth: int, wanted: str = VALUE) -> Term:
        start, parts = self.at, [self.call(depth, wanted)]
        while self.accept(AND):
            parts.append(self.call(depth, wanted))
        if len(parts) > 1 and any(result_of(part) != VALUE for part in parts):
            raise self.error("& joins features, such as p(stack[0]), not addresses", start)
        return Term(AND, tuple(parts)) if len(parts) > 1 else parts[0]

    def call(self, depth: int, wanted: str) -> Term:
        start, name = self.at, ALIASES.get(self.peek(), self.peek())
        if (self.peek(), wanted) == ("l", NODE):
            name = "lc"
        if name not in FUNCTIONS:
            cause = unknown("function", name, FUNCTIONS).cause
            raise self.error(cause if name else "the line ends too soon; add a function here")
        if depth > DEEPEST:
            raise self.error(f"functions are nested more than {DEEPEST} deep")
        self.at += 1
        opening, closing = "[]" if name in STRUCTURES else "()"
        self.expect(opening)
        parameters = FUNCTIONS[name].parameters
        arguments = [self.argument(depth + 1, parameters[0])]
        while self.accept(","):
            arguments.append(self.argument(depth + 1, parameters[0]))
        self.expect(closing)
        if (given := tuple(map(result_of, arguments))) != parameters:
            raise self.error(
                f"{name} takes {' and '.join(parameters)}, not {' and '.join(given)}", start
            )
        call = Term(name, tuple(arguments))
        try:
            maltparser.check(call)
        except MaltError as error:
            raise self.error(error.cause, start) from None
        return call

    def argument(self, depth: int, wanted: str) -> Term | int | str:
        token = self.peek()
        if re.fullmatch("[0-9]{1,9}", token):
            self.at += 1
            return int(token)
        if len(token) > 1 and token.startswith('"'):
            self.at += 1
            return token[1:-1].replace('""', '"')
        if token == "-":
            raise self.error("numbers count from 0 and cannot be negative")
        return self.feature(depth, wanted)

    def peek(self) -> str:
        return self.tokens[self.at][1]

    def accept(self, token: str) -> bool:
        """Consume the next token if it is this one, and return whether it was."""
        found = self.peek() == token
        self.at += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.error(
                f"expected {token!r}, but found {self.peek() or 'the end of the line'}"
            )

    def error(self, cause: str, at: int | None = None) -> MaltError:
        """Return an error that points to token number `at`, or by default to the next token."""
        column = self.tokens[self.at if at is None else at][0] + 1
        return MaltError(cause, self.place._replace(column=column))

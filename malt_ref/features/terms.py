"""Terms, such as `d(lc(stack[0]))`: the parsed form of a feature, from any kind of feature file."""

from __future__ import annotations

from typing import NamedTuple

STRUCTURES = ("stack", "input", "context", "swapped", "lookahead", "rightcontext")
AND = "&"


class Term(NamedTuple):
    """A parsed feature or address: a function's name and its arguments (terms, numbers or text).

    The functions are listed in `functions`. `str` writes the term in the feature notation.

    >>> print(Term("suffix", (Term("w", (Term("input", (0,)),)), 3)))
    suffix(w(input[0]), 3)
    """

    name: str
    arguments: tuple[Term | int | str, ...]

    def __str__(self) -> str:
        parts = [_quoted(part) if isinstance(part, str) else str(part) for part in self.arguments]
        if self.name == AND:
            return " & ".join(parts)
        opening, closing = "[]" if self.name in STRUCTURES else "()"
        return f"{self.name}{opening}{', '.join(parts)}{closing}"

    def subterms(self) -> list[Term]:
        """Return this term and all the terms nested inside it, outermost first."""
        inner = (part.subterms() for part in self.arguments if isinstance(part, Term))
        return [self, *(term for terms in inner for term in terms)]


def term(name: str, *arguments: Term | int | str) -> Term:
    return Term(name, arguments)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'

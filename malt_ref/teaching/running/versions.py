"""Find what a student's code uses that Python 3.10 does not have.

The lab runs a newer Python than the teacher may have. An older Python cannot parse newer syntax, so
this module reads the code as text. It gives the same result under every version.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

# Patterns for code whose strings and comments have been blanked.
SYNTAX = {
    r"\bexcept[ \t]*\*": (11, "`except*`"),
    r"(?<!\breturn)(?<!\byield)(?<!\bin)(?<=[\w\])])\[(?:[^\[\](){}\n]*,)? *\*": (
        11,
        "`*` inside an index",
    ),
    r"\b(?:def|class) +\w+ *\[": (12, "type parameters"),
    r"(?m)^[ \t]*type +\w+ *[=\[]": (12, "a `type` statement"),
    r"\b(?:def|class|type) +\w+ *\[[^\]\n]*=": (13, "a default for a type parameter"),
    r"\bexcept +[\w.]+ *,[\w., ]*:": (14, "`except` with several types and no brackets"),
}
# The newer parts of the standard library that a solution is likely to use.
LIBRARY = {
    11: "enum.StrEnum math.cbrt math.exp2 operator.call typing.assert_never",
    12: "itertools.batched math.sumprod typing.override",
    13: "copy.replace math.fma",
    14: "functools.Placeholder heapq.heapify_max heapq.heappop_max heapq.heappush_max",
}
QUOTE = r"""(?P<prefix>\b[A-Za-z]{1,2})?(?P<quote>'''|\"\"\"|'|")"""
IN_CODE = re.compile(rf"#.*|{QUOTE}")
IN_FIELD = re.compile(rf"[][(){{}}:#\\\n]|{QUOTE}")  # a field is the {…} of an f-string
IN_STRING = re.compile(r"""\\N\{[^}]*\}|\\[^{]|\{\{|[{\n'"]""")
DEEPEST, MOST_STEPS = 20, 10**6  # limits on the nesting of strings, and on the work in one file


class Need(NamedTuple):
    """Something that needs a newer Python: that version, what it is, and the text of its line."""

    version: tuple[int, int]
    what: str
    line: str

    def __str__(self) -> str:
        major, minor = self.version
        return f"needs Python {major}.{minor} for {self.what}, in `{self.line[:80]}`"


def newest_need(code: str) -> Need | None:
    """Return the part of the code that needs the newest Python, or None if 3.10 is enough.

    >>> print(newest_need('''print(f"{" ".join(words)}")'''))
    needs Python 3.12 for an f-string with its own quotes inside, in `print(f"{" ".join(words)}")`
    >>> newest_need('''print(f"{' '.join(words)}")  # except* is only a comment here''')
    """
    scanner = _Scanner(code)
    bare = scanner.without_strings()
    found = [*scanner.found, *_newer_library(bare)]
    for pattern, (minor, what) in SYNTAX.items():
        if use := re.search(pattern, bare):
            found.append((minor, what, use.start()))
    if not found:
        return None
    minor, what, position = max(found, key=lambda need: need[0])
    return Need((3, minor), what, code.split("\n")[code.count("\n", 0, position)].strip())


def _newer_library(code: str) -> Iterator[tuple[int, str, int]]:
    """Yield (minor version, name, position) for each name in `LIBRARY` that the code uses."""
    for minor, names in LIBRARY.items():
        for module, name in (each.split(".") for each in names.split()):
            renamed = re.findall(rf"\b{module} +as +(\w+)", code) if name in code else []
            used = rf"\b(?:{'|'.join([module, *renamed])})\.{name}\b"
            imported = rf"\bfrom +{module} +import +(?:\([^)]*|.*)\b{name}\b"
            if name in code and (use := re.search(f"{used}|{imported}", code)):
                yield minor, f"{module}.{name}", use.start()


class _Scanner:
    """Finds the strings and comments in code, and the new kinds of string among them.

    `found` lists (minor version, description, position) for each new kind.
    """

    def __init__(self, code: str) -> None:
        self.code, self.found = code, list[tuple[int, str, int]]()
        self.steps = iter(range(MOST_STEPS, 0, -1))

    def without_strings(self) -> str:
        """Return the code with spaces in place of its strings and comments."""
        pieces, done = [], 0
        while start := IN_CODE.search(self.code, done):
            end = self._string_end(start, []) if start["quote"] else start.end()
            pieces += [self.code[done : start.start()], " " * (end - start.start())]
            done = end
        return "".join([*pieces, self.code[done:]])

    def _string_end(self, start: re.Match[str], outer: list[str]) -> int:
        """Return the position after a string. `outer` has the quotes of the f-strings around it."""
        quote, prefix, at = start["quote"], set((start["prefix"] or "").lower()), start.end()
        has_fields = prefix - {"r"} in ({"f"}, {"t"}) and len(outer) < DEEPEST
        needs = [(14, "a t-string")] if has_fields and "t" in prefix else []
        if any(quote.startswith(other) for other in outer):
            needs.append((12, "an f-string with its own quotes inside"))
        while (mark := IN_STRING.search(self.code, at)) and next(self.steps, 0):
            at = mark.end()
            if self.code.startswith(quote, mark.start()):
                self.found += [(*need, start.start()) for need in needs]
                return mark.start() + len(quote)
            if mark[0] == "\n" and len(quote) == 1:
                return at  # the string is not closed, which is an error in every version
            if mark[0] == "{" and has_fields:
                at = self._field_end(at, [*outer, quote])
        return len(self.code)

    def _field_end(self, start: int, quotes: list[str]) -> int:
        """Return the position after the expression in an f-string's field, which has begun."""
        depth, at, known = 0, start, len(self.found)
        while (mark := IN_FIELD.search(self.code, at)) and next(self.steps, 0):
            at = self._string_end(mark, quotes) if mark["quote"] else mark.end()
            depth += (mark[0] in ("(", "[", "{")) - (mark[0] in (")", "]", "}"))
            if depth < 0 or (mark[0] == ":" and not depth):
                break
        if not mark or mark[0] not in ("}", ":") or (mark[0] == ":" and self.code[at:][:1] == "\n"):
            del self.found[known:]  # the field is not closed, which is an error in every version
            return start
        if "\\" in self.code[start:at]:
            self.found.append((12, "a backslash inside an f-string's braces", start))
        elif "\n" in self.code[start:at] and len(quotes[-1]) == 1:
            self.found.append((12, "a line break inside an f-string's braces", start))
        return at

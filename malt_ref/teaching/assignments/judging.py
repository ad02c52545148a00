"""Decide whether an answer is right, in an assignment that is a folder.

An answer is right if it is the same as the teacher's. The folder's optional file judge.py can also
accept other answers, diagnose mistakes, and draw a test case. docs/teachers.md describes it.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import cached_property, partial
from math import isclose
from pathlib import Path
from typing import Any

from malt_ref.teaching.assignments.cases import RAISED, Case
from malt_ref.teaching.assignments.teacher_code import errors_reported, own_modules, run_file

ROLES = ("judge", "mistakes", "picture")  # judge.py may define `judge_PART`, and so on
TOLERANCE = 1e-6


def same(answer: Any, expected: Any) -> bool:
    """Return whether a student's answer is the same as the teacher's.

    A list and a tuple can be the same. Floats may differ slightly. If the teacher's answer is a
    set, the student's may list its items in any order. True and False are not numbers.

    >>> same((1, 0.1 + 0.2), [1, 0.3]), same([2, 1], {1, 2}), same({1, 2}, [1, 2]), same(True, 1)
    (True, True, False, False)
    """
    if isinstance(expected, list | tuple):
        alike = isinstance(answer, list | tuple) and len(answer) == len(expected)
        return alike and all(map(same, answer, expected))
    if isinstance(expected, set | frozenset):
        alike = isinstance(answer, list | tuple | set | frozenset) and len(answer) == len(expected)
        return alike and (answer == expected or all(_has(answer, item) for item in expected))
    if isinstance(expected, dict):
        alike = isinstance(answer, dict) and answer.keys() == expected.keys()
        return alike and all(same(answer[key], value) for key, value in expected.items())
    if {type(answer), type(expected)} in ({float}, {int, float}):
        both_nan = answer != answer and expected != expected
        tolerance = TOLERANCE if isinstance(expected, float) else 0
        return both_nan or isclose(answer, expected, rel_tol=tolerance / 1000, abs_tol=tolerance)
    return type(answer) is type(expected) and bool(answer == expected)


def _has(answers: Any, expected: Any) -> bool:
    return any(same(answer, expected) for answer in answers)


class Judge:
    """The functions of the file judge.py at `path`. If `path` is None, there are none."""

    def __init__(self, path: Path | None) -> None:
        self.path = path

    def __reduce__(self) -> tuple[Any, ...]:
        """Send only the path to a worker process, which then runs the file itself."""
        return Judge, (self.path,)

    @cached_property
    def names(self) -> dict[str, Any]:
        """All that the file defines. It cannot import the folder's other files: they are secret."""
        if not self.path:
            return {}
        with own_modules(self.path.parent, importable=False):
            return vars(run_file(self.path))

    def function(self, role: str, part: str) -> Callable[..., Any] | None:
        """Return the function for one of the `ROLES` and one part, or None if there is none."""
        return self.names.get(f"{role}_{part}")

    def case(self, part: str, arguments: dict[str, Any], expected: Any) -> Case:
        """Return the test case for a call of the function `part`, whose answer is `expected`."""
        given = part, expected, list(arguments.values())
        return Case(
            part,
            arguments,
            lambda: f"{expected:.9g}" if isinstance(expected, float) else repr(expected),
            partial(self._verdict, *given),
            partial(self._picture, part, list(arguments.values())),
            partial(self._mistakes, *given),
            exact_types=True,
        )

    def _verdict(self, part: str, expected: Any, arguments: list[Any], answer: Any) -> str | None:
        """Return None if the answer is right, and otherwise a text that says what is wrong."""
        if same(answer, expected):
            return None
        if not (judge := self.function("judge", part)):
            return ""
        try:
            verdict = judge(answer, *deepcopy([expected, *arguments]))
        except Exception as error:
            return f"this answer does not have the right form ({type(error).__name__}: {error})"
        return verdict if isinstance(verdict, str) else None if verdict else ""

    def _picture(self, part: str, arguments: list[Any]) -> str:
        if not (self.path and (picture := self.function("picture", part))):
            return ""
        with errors_reported(self.path):
            return str(picture(*deepcopy(arguments)))

    def _mistakes(
        self, part: str, expected: Any, arguments: list[Any], answer: Any
    ) -> Iterator[str]:
        if (mistakes := self.function("mistakes", part)) and answer is not RAISED:
            found = mistakes(answer, *deepcopy([expected, *arguments])) or ()
            yield from map(str, [found] if isinstance(found, str) else found)

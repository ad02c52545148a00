"""Read an assignment that is a folder, and make its test cases.

The folder holds brief.md, solution.py and cases.py, and may hold judge.py. docs/teachers.md
says what a teacher writes in each. Every fault in them is reported with its file and line.
"""

import ast
import inspect
import json
import os
from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import count
from math import inf
from pathlib import Path
from types import ModuleType
from typing import Any

from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.assignments.case_set import JUDGE_FILE, CaseSet, PartCases, judge_in
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.judging import ROLES, Judge
from malt_ref.teaching.assignments.teacher_code import (
    errors_reported,
    own_modules,
    run_file,
    time_limited,
)
from malt_ref.teaching.running.values import from_json, listed_if_lazy, to_json

BRIEF, SOLUTION, CASES = "brief.md", "solution.py", "cases.py"
MOST_CASES = 20_000  # for one part
FIRST_CASES = 20  # pictures and diagnoses are tried on this many test cases of each part
PLAIN_DATA = "use only None, numbers, strings, lists, tuples, sets and dicts"
_END = object()


def name_of(folder: Path) -> str:
    """Return the name of the assignment in a folder, which is the folder's own name."""
    return os.path.basename(os.path.abspath(folder))


def public_functions(solution: ast.Module) -> list[ast.FunctionDef]:
    """Return the parts of an assignment: its solution's functions that do not start with `_`."""
    defined = {node.name: node for node in solution.body if isinstance(node, ast.FunctionDef)}
    return [node for name, node in defined.items() if not name.startswith("_")]


def make_cases(folder: Path, seed: int | None) -> CaseSet:
    """Run a folder's code, and return its test cases. With no seed, they are the public ones."""
    for file in BRIEF, SOLUTION, CASES:
        if not (folder / file).is_file():
            remedy = f"an assignment's folder needs {BRIEF}, {SOLUTION} and {CASES}"
            raise MaltError(f"this file is missing; {remedy}", Place(str(folder / file)))
    with own_modules(folder):
        with time_limited():
            solution, generators = run_file(folder / SOLUTION), run_file(folder / CASES)
        functions = public_functions(ast.parse((folder / SOLUTION).read_bytes()))
        if not functions:
            remedy = "each function whose name does not start with _ is a part, so write one"
            raise MaltError(
                f"there is no function here; {remedy}", Place(str(folder / SOLUTION), 1)
            )
        points = _points(folder, generators, [function.name for function in functions])
        parts = []
        for function in functions:
            maker = _CaseMaker(folder, function, solution, generators)
            parts.append(PartCases(function.name, points[function.name], list(maker.cases(seed))))
    judge = judge_in(folder)
    _check_names(folder, generators, judge, list(points))
    for part in parts:
        _check_judge(judge, part)
    return CaseSet(name_of(folder), parts, judge)


class _CaseMaker:
    """Makes the test cases for one function of a folder's solution."""

    def __init__(
        self, folder: Path, function: ast.FunctionDef, solution: ModuleType, generators: ModuleType
    ) -> None:
        self.name, self.path = function.name, folder / CASES
        self.defined_at = Place(str(folder / SOLUTION), function.lineno)
        self.solve: Callable[..., Any] = getattr(solution, self.name)
        self.generate: Any = getattr(generators, self.name, self.solve)
        if self.generate is self.solve or not callable(self.generate):
            raise MaltError(
                f"{CASES} has no test cases for {self.name}; add `def {self.name}(random):` there, "
                f"or rename this function to _{self.name} if students need not write it",
                self.defined_at,
            )
        self.signature = inspect.signature(self.solve)

    def cases(self, seed: int | None) -> Iterator[tuple[dict[str, Any], Any]]:
        """Yield each test case's arguments by name, and the solution's answer."""
        line = _line_defining(self.path, self.name)
        with errors_reported(self.path, line), time_limited():
            asks = "hidden" in inspect.signature(self.generate).parameters
            more = {"hidden": seed is not None} if asks else {}
            made = iter(self.generate(GradingOptions(seed=seed).random(), **more) or ())
        for number in count():
            with errors_reported(self.path, line), time_limited():
                arguments = next(made, _END)
            frame = getattr(made, "gi_frame", None)  # a generator knows the line of its `yield`
            place = Place(str(self.path), frame.f_lineno if frame else line)
            if arguments is _END and number:
                return
            if arguments is _END:
                raise MaltError(f"{self.name} yields no test case; yield at least one", place)
            if number == MOST_CASES:
                cause = f"{self.name} yields more than {MOST_CASES:,} test cases"
                raise MaltError(f"{cause}; make it stop earlier", place)
            yield self._case(arguments, place)

    def _case(self, arguments: Any, place: Place) -> tuple[dict[str, Any], Any]:
        """Return the test case for a tuple of arguments that was yielded at `place`."""
        if not isinstance(arguments, tuple):
            cause = f"{self.name} must yield a tuple of arguments, not a {type(arguments).__name__}"
            raise MaltError(f"{cause}; for one argument, write `yield (x,)`", place)
        try:
            names = list(self.signature.bind(*arguments).arguments)
        except TypeError as error:
            cause = f"these arguments do not fit {self.name}{self.signature} ({error})"
            raise MaltError(f"{cause}; yield one value for each parameter", place) from None
        names += (f"argument {k + 1}" for k in range(len(names), len(arguments)))
        # The solution gets a copy, because it may change its arguments.
        kept, given = (_copied(arguments, "an argument", place) for _ in range(2))
        call = f"for the test case {self.name}({repr(list(kept))[1:-1][:200]}): "
        with errors_reported(self.path.with_name(SOLUTION), doing=call), time_limited():
            answer = listed_if_lazy(self.solve(*given))
        return dict(zip(names, kept)), _copied(answer, "an answer", self.defined_at)


def _copied(value: Any, what: str, place: Place) -> Any:
    """Return a value as a student's process would get it. `what` names the value for an error."""
    try:
        return from_json(json.dumps(to_json(value)))
    except ValueError as error:
        raise MaltError(f"{what} cannot hold {error}; {PLAIN_DATA}", place) from None


def _points(folder: Path, generators: ModuleType, parts: list[str]) -> dict[str, float]:
    """Return the points of each part: those in the dict `POINTS` of cases.py, or else 1."""
    given = getattr(generators, "POINTS", {})
    if not isinstance(given, dict) or not all(
        part in parts and type(points) in (int, float) and 0 <= points < inf
        for part, points in given.items()
    ):
        cause = f"POINTS must be a dict from names of parts ({', '.join(parts)}) to numbers"
        place = Place(str(folder / CASES), _line_defining(folder / CASES, "POINTS"))
        raise MaltError(f"{cause}, such as {{{parts[0]!r}: 2}}", place)
    return dict.fromkeys(parts, 1.0) | given


def _check_names(folder: Path, generators: ModuleType, judge: Judge, parts: list[str]) -> None:
    """Raise an error for a function such as `judge_depth` that would never be called."""
    for file, names in (CASES, vars(generators)), (JUDGE_FILE, judge.names):
        for name in names.keys() - parts:
            role, _, part = name.partition("_")
            if role in ROLES and part and (part in parts) == (file == CASES):
                moved = f"{name} has no effect here; move it to {JUDGE_FILE}"
                misnamed = f"there is no part {part}; end this name with one of {', '.join(parts)}"
                place = Place(str(folder / file), _line_defining(folder / file, name))
                raise MaltError(moved if file == CASES else misnamed, place)


def _check_judge(judge: Judge, part: PartCases) -> None:
    """Raise an error if a function of judge.py cannot be used on a part's test cases.

    It must take the right number of arguments, and a judge must accept the solution's own answers.
    """
    for role in ROLES:
        if not (judge.path and (function := judge.function(role, part.function))):
            continue
        line = _line_defining(judge.path, f"{role}_{part.function}")
        for arguments, answer in part.cases[: None if role == "judge" else FIRST_CASES]:
            answers = [] if role == "picture" else [answer, answer]
            with errors_reported(judge.path, line), time_limited():
                verdict = function(*deepcopy([*answers, *arguments.values()]))
            if role == "judge" and (isinstance(verdict, str) or not verdict):
                cause = f"this returns {verdict!r} for the solution's own answer {answer!r:.200}"
                remedy = "it must return True for a right answer"
                raise MaltError(f"{cause}; {remedy}", Place(str(judge.path), line))


def _line_defining(path: Path, name: str) -> int | None:
    """Return the line of the last top-level statement that defines `name` in a Python file."""
    for node in reversed(ast.parse(path.read_bytes()).body):
        targets = [node, *getattr(node, "targets", ()), getattr(node, "target", None)]
        if any(name in (getattr(t, "name", None), getattr(t, "id", None)) for t in targets):
            return node.lineno
    return None

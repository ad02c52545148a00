"""Load a student's file and call its functions, and describe each outcome in a reply.

A reply is a dict with the fields of `student.Reply`.
"""

import __future__

import ast
import json
import os
import re
import reprlib
import sys
import traceback
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from types import FrameType, ModuleType
from typing import Any

from malt_ref.teaching.running.cells import Statement, statements
from malt_ref.teaching.running.guard import FORBIDDEN, Guard, Stack
from malt_ref.teaching.running.source import Source, read_source
from malt_ref.teaching.running.streams import MOST_CHARS, Streams
from malt_ref.teaching.running.values import from_json, listed_if_lazy, to_json

# Type hints are never evaluated. Python 3.14 does not evaluate them either, and 3.10 would.
UNEVALUATED_HINTS = __future__.annotations.compiler_flag

_BRIEF = reprlib.Repr()  # it shortens an answer, to show it in the feedback
_BRIEF.maxlist = _BRIEF.maxtuple = _BRIEF.maxset = _BRIEF.maxdeque = _BRIEF.maxdict = 20
_BRIEF.maxstring = _BRIEF.maxother = 60

Fields = dict[str, Any]


class Solution:
    """A student's file at `path`. Its top-level statements at the lines `too_slow` are not run."""

    def __init__(self, path: str, too_slow: Collection[int] = ()) -> None:
        self.path, self.too_slow = path, too_slow
        self.streams, self.guard, self.source = Streams(), Guard(), Source([])
        self.module = sys.modules["__solution__"] = ModuleType("__solution__")
        self.module.__file__ = path
        self.statement: int | None = None  # the line of the top-level statement that is running
        self.skipped: list[tuple[str, Fields]] = []  # the text of each statement, and its failure

    def load(self) -> Fields:
        """Run the file. The reply lists the statements that failed and were skipped."""
        vars(self.module).update(display=_display, get_ipython=lambda: _IPython(self))
        reply = self._attempt(partial(self.exec_module, self.module))
        self.statement = None
        return reply | {"skipped": [failure for _, failure in self.skipped]}

    def call(self, line: str) -> Fields:
        """Call a function. `line` is a JSON list: the function's name, and then its arguments."""
        function, *arguments = from_json(line)
        if callable(found := getattr(self.module, function, None)):
            return self._attempt(partial(found, *arguments))
        for text, failure in reversed(self.skipped):
            if re.search(rf"(def|import\b.*)\s+{function}\b|import \*", text):
                return failure  # this statement would have defined the function
        return {"failure": "unwritten", "what": f"the file has no function {function}"}

    @contextmanager
    def imports_watched(self) -> Iterator[None]:
        """In the block, refuse imports of malt_ref, and load the student's other files here."""
        before = sys.meta_path[:]
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)
        sys.meta_path.insert(0, self.guard)
        try:
            yield
        finally:
            sys.meta_path[:] = before

    # Python's import system calls the next three methods. They make the modules beside the
    # student's file follow the same rules as that file.

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        file = os.path.join(os.path.dirname(self.path), *name.split(".")) + ".py"
        return ModuleSpec(name, self, origin=file) if os.path.isfile(file) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = ModuleType(spec.name)
        module.__file__ = spec.origin
        return module

    def exec_module(self, module: ModuleType) -> None:
        """Run one of the student's files as a module."""
        source = read_source(str(module.__file__))
        if module is self.module:
            self.source = source
        self.run(source, module)

    def run(self, source: Source, module: ModuleType) -> None:
        """Run code in a module, one top-level statement at a time.

        A statement that fails is skipped if it is in a notebook, if it is an import, or if it uses
        a name that a skipped statement may have defined. Any other failure is raised.
        """
        path = str(module.__file__)
        for statement in list(statements(source, path)):
            try:
                if source is self.source:
                    self.statement = statement.line
                    if statement.line in self.too_slow:
                        raise TimeoutError("it takes too long")
                _execute(statement, module)
            except (Exception, SystemExit) as error:
                imports = isinstance(statement.tree, ast.Import | ast.ImportFrom)
                name = getattr(error, "name", None) if isinstance(error, NameError) else None
                follows = name and any(name in text or "*" in text for text, _ in self.skipped)
                if not (source.from_notebook or imports or follows):
                    raise
                line = statement.line if source is self.source else self.statement or 0
                self.skipped.append((statement.text, self._line(line) | self._explain(error)))

    def _attempt(self, call: Callable[[], object]) -> Fields:
        """Run `call`, capturing what it prints. Return a reply with its answer or its error."""
        with self.streams:
            try:
                answer = listed_if_lazy(call())
                encoded = json.dumps(to_json(answer, strict=False))
                return {"answer": encoded, "shown": _BRIEF.repr(answer)[:MOST_CHARS]}
            except BaseException as error:  # SystemExit too
                return self._explain(error)

    def _explain(self, error: BaseException) -> Fields:
        """Return a reply that describes an exception, and the student's line that raised it."""
        stack = list(traceback.walk_tb(error.__traceback__))[::-1]
        failure, what = "exception", traceback.format_exception_only(error)[-1].strip()
        place = self._place(stack)
        if isinstance(error, SyntaxError) and error.filename == self.path:
            place = self._line(error.lineno or 0)
        elif isinstance(error, SystemExit):
            what = "it called exit(); return the answer instead"
        elif isinstance(error, NotImplementedError):
            failure, what = "unwritten", f"{stack[0][0].f_code.co_name} is not written yet"
        return {"failure": failure, "what": what[:MOST_CHARS], **place}

    def overdue(self, frame: FrameType | None) -> Fields:
        """Return a reply that reports a timeout, and the student's line that was then running."""
        skippable = self.statement if self.source.from_notebook else None
        place = self._place(list(traceback.walk_stack(frame)))
        return {"failure": "timeout", "slow_statement": skippable, **place}

    def _place(self, stack: Stack) -> Fields:
        """Return the number and text of the last line that a call stack ran in the student's file.

        Return {} if no call in the stack is from that file.
        """
        own = (line for frame, line in stack if frame.f_code.co_filename == self.path)
        return next(map(self._line, filter(None, own)), {})

    def _line(self, number: int) -> Fields:
        text = "".join(self.source.text.split("\n")[number - 1 : number]).strip()
        return {"line": number, "cell": self.source.cell_of(number), "source": text[:MOST_CHARS]}

    def encode_reply(self, reply: Fields) -> bytes:
        """Encode a reply as a line of JSON, adding what the student's code printed.

        If the solution tried to use malt_ref, a "forbidden" reply is encoded instead.
        """
        if self.guard.stack:
            reply = {"failure": "forbidden", "what": FORBIDDEN, **self._place(self.guard.stack)}
        return json.dumps(reply | {"printed": self.streams.take_printed()}).encode() + b"\n"


def _execute(statement: Statement, module: ModuleType) -> None:
    if isinstance(statement.tree, SyntaxError):
        raise statement.tree
    tree = ast.Module([statement.tree], [])
    exec(compile(tree, str(module.__file__), "exec", UNEVALUATED_HINTS), vars(module))


def _display(*values: object, **_: object) -> None:
    """Print the values. This replaces `display`, which notebooks have without an import."""
    print(*values, sep="\n")


class _IPython:
    """The result of `get_ipython()`, which a notebook's export calls in place of each command.

    It runs the Python code inside commands such as `%%time`. Its other methods do nothing.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution = solution

    def run_cell_magic(self, name: str, line: str, cell: str) -> None:
        self._run(f"%%{name} {line}\n{cell}")

    def run_line_magic(self, name: str, line: str) -> None:
        self._run(f"%{name} {line}")

    def _run(self, cell: str) -> None:
        self.solution.run(Source([cell], True), self.solution.module)

    def __getattr__(self, name: str) -> Callable[..., list[str]]:
        return lambda *arguments, **keywords: []

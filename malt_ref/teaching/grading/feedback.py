"""The text that explains a failed test case to a student."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from malt_ref.render.text import joined
from malt_ref.teaching.assignments.cases import RAISED, Case
from malt_ref.teaching.running.student import Reply

LONGEST_VALUE = 2000  # characters; an argument or an expected answer is cut after this


def likely_mistake(case: Case, reply: Reply, answer: Any) -> str:
    """Return the misunderstanding that probably explains a failed test case, or "" if unknown."""
    if reply.failure in (None, "exception"):
        # An answer of the wrong type may raise an error here. `case.judge` has already reported it.
        with suppress(Exception):
            return next(iter(case.mistake(RAISED if reply.failure else answer)), "")
    return ""


def on_case(
    case: Case, reply: Reply, why: str | None, mistake: str, file: str, skipped: Sequence[Reply]
) -> str:
    """Return the feedback on a failed test case.

    `why` is the judge's text on a wrong answer. `skipped` are the statements of the student's file
    that failed while it was loaded, which may explain an exception.
    """
    arguments = ", ".join(f"{name}={_cut(repr(value))}" for name, value in case.arguments.items())
    expected = case.expected() if callable(case.expected) else case.expected
    lines = [*case.picture().splitlines(), f"call      {case.function}({arguments})"]
    lines.append(f"expected  {_cut(expected)}")
    if reply.failure:
        lines += _failure_lines(reply, file)
        lines += (f"skipped   {skipped_text(s)}" for s in skipped[:3] if s.what != reply.what)
    else:
        lines.append(f"got       {reply.shown}")
        if why:
            lines.append(f"why       {why}")
        if reply.answer == "null":
            lines.append("note      a function that ends without `return` returns None")
    if mistake:
        lines.append(f"likely    {mistake}")
    return joined([*lines, *_printed(reply)])


def on_loading(reply: Reply, file: str) -> str:
    """Return the feedback on a file that could not be loaded."""
    return joined(["expected  a file that loads", *_failure_lines(reply, file), *_printed(reply)])


def skipped_text(statement: Reply) -> str:
    """Return where a statement is that failed while a file was loaded, and why it failed."""
    place = f"code cell {statement.cell}" if statement.cell else f"line {statement.line}"
    return f"`{statement.source[:60]}` in {place} ({statement.what[:100]})"


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_VALUE else text[:LONGEST_VALUE] + "…"


def _failure_lines(reply: Reply, file: str) -> list[str]:
    """Return feedback lines on why the student's code gave no answer, and at which line."""
    place = f"{file}, code cell {reply.cell}" if reply.cell else f"{file}:{reply.line}"
    at = [f"at        {place}: {reply.source}"] if reply.line else []
    return [f"but       {reply.what}", *at]


def _printed(reply: Reply) -> list[str]:
    """Return the first ten lines that the student's code printed, formatted for the feedback."""
    lines = reply.printed.splitlines()
    lines[10:] = ["…"] if len(lines) > 10 else []
    return [f"{'' if row else 'printed':10}{line}" for row, line in enumerate(lines)]

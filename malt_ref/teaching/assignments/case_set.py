"""The test cases of an assignment's folder, with their answers, as data.

Students get the public cases in this form, so that they can check their work without the teacher's
code. docs/inside/methods.md describes the file.
"""

import json
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.assignments.cases import Ask, Assignment, Part
from malt_ref.teaching.assignments.judging import Judge
from malt_ref.teaching.running.values import from_json, to_json

FORMAT = "malt-ref cases 1"
CASES_FILE, JUDGE_FILE = "cases.json", "judge.py"


class PartCases(NamedTuple):
    """The test cases of one function. Each is a pair: the arguments by name, and the answer."""

    function: str
    points: float
    cases: list[tuple[dict[str, Any], Any]]

    def run(self, judge: Judge, ask: Ask) -> None:
        for arguments, expected in self.cases:
            ask(judge.case(self.function, arguments, expected))


class CaseSet(NamedTuple):
    """The name of an assignment, the test cases of each of its parts, and its judge."""

    name: str
    parts: list[PartCases]
    judge: Judge

    def assignment(self) -> Assignment:
        parts = [Part(p.function, partial(p.run, self.judge), p.points) for p in self.parts]
        return Assignment(self.name, parts, [part.function for part in self.parts])

    def files(self, folder: str) -> dict[str, bytes]:
        """Return the files that `read_case_set` reads, by their paths in a folder of this name."""
        lines: list[object] = [{"format": FORMAT, "name": self.name}]
        for function, points, cases in self.parts:
            lines.append({"function": function, "points": points})
            lines += ([to_json(arguments), to_json(answer)] for arguments, answer in cases)
        text = "[\n" + ",\n".join(map(json.dumps, lines)) + "\n]\n"
        files = {f"{folder}/{CASES_FILE}": text.encode()}
        if self.judge.path:
            files[f"{folder}/{JUDGE_FILE}"] = self.judge.path.read_bytes()
        return files


def judge_in(folder: Path) -> Judge:
    return Judge(folder / JUDGE_FILE if (folder / JUDGE_FILE).is_file() else None)


def read_case_set(folder: Path) -> CaseSet:
    """Read the test cases that `CaseSet.files` wrote into a folder."""
    path, parts = folder / CASES_FILE, []
    try:
        header, *lines = json.loads("\n".join(textio.lines(path)))
        for line in lines:
            if isinstance(line, dict):
                parts.append(PartCases(str(line["function"]), float(line["points"]), []))
            else:
                arguments, answer = from_json(json.dumps(line))
                parts[-1].cases.append((dict(arguments), answer))
        if header["format"] != FORMAT or not (parts and all(part.cases for part in parts)):
            raise ValueError
        return CaseSet(str(header["name"]), parts, judge_in(folder))
    except (LookupError, TypeError, ValueError, RecursionError):
        cause = "these are not test cases written by --starter, or they are damaged"
        remedy = "get the folder that came with the assignment again, and do not edit it"
        raise MaltError(f"{cause}; {remedy}", Place(str(path))) from None

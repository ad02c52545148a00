"""What an exam consists of: its exercises, its sentences, and each student's sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.teaching.worksheets.exercises import Course


class Heading(NamedTuple):
    """What is printed at the top of every sheet."""

    title: str = "Exam"
    course: str = ""
    date: str = ""


class Task(NamedTuple):
    """One exercise of the exam, which each student does on a sentence of their own.

    `kind` is a kind of worksheet exercise, such as "table". `sentences` has the numbers of the
    sentences for it, in the order in which they are given out.
    """

    kind: str
    points: float
    sentences: Sequence[str]


class Sheet(NamedTuple):
    """One student's sheet. `sentences` has the number of the student's sentence for each task.

    `code` is a few letters that are printed on the sheet, and that differ for every sheet.
    """

    name: str
    ids: Sequence[str]
    code: str
    sentences: Sequence[str]


@dataclass(frozen=True)
class Exam:
    """An exam. `trees` has each of its sentences by number, such as "12", or "s3" if supplied.

    With `require_labels`, an arc without a label is wrong. `struck` has the numbers of the
    sentences that the teacher left out. `remade` says that this exam replaced a different one.
    """

    heading: Heading
    course: Course
    trees: Mapping[str, Sentence]
    tasks: Sequence[Task]
    sheets: Sequence[Sheet] = ()
    require_labels: bool = False
    struck: Sequence[str] = ()
    remade: bool = False

    @property
    def tables(self) -> dict[int, Task]:
        """The exercises that are answered with moves, by their number on the sheet, from 1."""
        return {place: task for place, task in enumerate(self.tasks, 1) if task.kind == "table"}

    def tree(self, sheet: Sheet, place: int) -> Sentence:
        """Return the tree that a student has in the exercise with this number."""
        return self.trees[sheet.sentences[place - 1]]

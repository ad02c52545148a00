"""Helpers that lay out students' files, and grade them."""

import csv
import io
import json
import zipfile
from functools import cache
from pathlib import Path

from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.catalogue import built_in, load
from malt_ref.teaching.grading.grader import Rules, grade
from malt_ref.teaching.grading.submission import in_place

LONG_LIMIT = 30  # seconds, so that a busy machine fails no test
# An assignment with two small parts, which is quick to grade.
TINY = {
    "brief.md": "# Twice\n\nDouble a number, and then a list.\n",
    "solution.py": (
        'def twice(n):\n    """Return 2n."""\n    return n + n  # TEACHER ONLY\n\n\n'
        "def both(items):\n    return items + items\n"
    ),
    "cases.py": (
        "def twice(random):\n    for n in range(10):\n        yield (n,)\n\n\n"
        "def both(random):\n    yield ([random.randrange(10**6)],)\n"
    ),
}
RIGHT_TINY = "def twice(n):\n    return 2 * n\n\ndef both(items):\n    return items * 2\n"


@cache
def assignment(name, seed=None):
    return load(built_in(name), GradingOptions(seed=seed))


def graded(made, source, part=None, **rules):
    """Grade a solution's text on an assignment, or on one of its parts."""
    Path("mine.py").write_text(source, encoding="utf-8")
    made = made._replace(parts=[p for p in made.parts if part in (None, p.name)])
    return grade(made, in_place("mine.py", made), Rules(**{"seconds": LONG_LIMIT, **rules}))


def notebook(*cells):
    code = [{"cell_type": "code", "source": cell.splitlines(True)} for cell in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Mine"}, *code]})


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def within(prefix, files):
    return {prefix + name: content for name, content in files.items()}


def lay_out(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        if name.endswith("/"):
            Path(name).mkdir()
        else:
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def rows_of(text):
    """Return the rows of a sheet of marks, by student."""
    rows = list(csv.DictReader(io.StringIO(text)))
    assert len({row["student"] for row in rows}) == len(rows)
    return {row["student"].lstrip("'"): row for row in rows}

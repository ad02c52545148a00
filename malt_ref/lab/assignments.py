"""The lab's Assignments tab: show an assignment, and grade the student's solution."""

import re
from pathlib import Path

from malt_ref.lab import Answer
from malt_ref.render.pages.markdown import markdown_html
from malt_ref.systems import get_system
from malt_ref.teaching.assignments import WITH_SYSTEM, named
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.grading import grade
from malt_ref.teaching.assignments.handouts import handout
from malt_ref.teaching.assignments.in_process import InProcessStudent
from malt_ref.teaching.assignments.recorded import require_no_state


def brief(name: str, system: str) -> Answer:
    """Return an assignment's task description as HTML, and the code of its starter file."""
    (_, text), (_, starter) = handout(named(name), _grading_options(name, system))
    text = text.replace(
        "```shell", "Press **Check**. In a terminal, the same check is:\n\n```shell"
    )
    return {"brief": markdown_html(text), "starter": starter}


def check(name: str, system: str, code: str) -> Answer:
    """Grade a student's `code` for the assignment `name`.

    Return the status of each part of the assignment, the report, and the line number of any error.
    """
    file = f"{named(name)}.py"
    Path(file).write_text(code, encoding="utf-8", errors="replace")
    made = grade(name, file, options=_grading_options(name, system), runner=InProcessStudent)
    at = re.search(rf"(?m)^ *at +{re.escape(file)}:(\d+):", str(made))
    return {
        "parts": [(result.part, result.status) for result in made.results],
        "report": str(made),
        "line": at and int(at[1]),
    }


def _grading_options(name: str, system: str) -> GradingOptions:
    if name not in WITH_SYSTEM:
        return GradingOptions()
    options = GradingOptions(get_system(system))
    require_no_state(options.system, options.smallest)
    return options

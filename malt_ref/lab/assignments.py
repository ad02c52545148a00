"""The lab's Assignments tab: show an assignment, and grade the student's solution."""

import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from malt_ref.lab import Answer
from malt_ref.lab.messages import for_page
from malt_ref.render.pages.markdown import markdown_html
from malt_ref.support.errors import MaltError, MaltNote
from malt_ref.support.resources import PACKAGE
from malt_ref.systems import SYSTEMS, get_system
from malt_ref.teaching.assignments import NAMES, WITH_SYSTEM
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.catalogue import Location, built_in, load, locate
from malt_ref.teaching.assignments.folder import make_cases
from malt_ref.teaching.assignments.handouts import Handout, handout
from malt_ref.teaching.assignments.recorded import has_other_state, require_no_state
from malt_ref.teaching.grading.grader import Rules, grade
from malt_ref.teaching.grading.submission import in_place
from malt_ref.teaching.running.in_process import InProcessStudent

# In the browser, this folder beside the package has the test cases of each assignment's folder.
CASES = "malt-ref-cases"


def contents(chosen: Sequence[str], system: str) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Return the data of this tab, and the files to put beside the package.

    `chosen` are the assignments that the command line names. With none, all built-in ones are used.
    `system` is the transition system that the tab starts with.
    """
    usable = [s for s in SYSTEMS if not has_other_state(GradingOptions(get_system(s)).smallest)]
    if system not in usable:
        note = f"the assignments cannot use {system}, so the Assignments tab starts with arc-eager"
        warnings.warn(note, MaltNote, stacklevel=2)
        system = "arc-eager"
    briefs, files = {}, dict[str, bytes]()
    for where in dict.fromkeys(map(locate, chosen) if chosen else map(built_in, NAMES)):
        made = handout(where, _grading_options(where, system))
        if made.name in briefs:
            raise MaltError(f"two assignments are named {made.name}; rename one of the folders")
        number = f"{NAMES.index(made.name) + 1}. " if not chosen else ""
        briefs[made.name] = _shown(made) | {
            "name": made.name,
            "title": number + made.name,
            "hasSystem": where in WITH_SYSTEM,
        }
        if isinstance(where, Path):
            files |= make_cases(where, seed=None).files(f"{CASES}/{made.name}")
    return {"briefs": list(briefs.values()), "systems": usable, "system": system}, files


def brief(name: str, system: str) -> Answer:
    """Return the task description and the starter file of an assignment, for another system."""
    return _shown(handout(name, _grading_options(name, system)))


def _shown(made: Handout) -> Answer:
    """Return a handout's task description as HTML, and the code of its starter file.

    A section with the heading "In a terminal" is left out.
    """
    text = re.sub(r"(?ms)^#{2,} In a terminal\n.*?(?=^#{2,} |\Z)", "", made.brief)
    press = "Press **Check**. In a terminal, the same check is:\n\n"
    text = re.sub(r"(?=```shell\nmalt-ref check)", press, text)
    return {"brief": markdown_html(text), "starter": made.starter}


def check(name: str, system: str, code: str) -> Answer:
    """Grade a student's `code` for the assignment `name`.

    Return the status of each part of the assignment, the report, and the line number of any error.
    """
    cases, file = PACKAGE.parent / CASES / name, f"{name}.py"
    where = cases if cases.is_dir() else locate(name)
    assignment = load(where, _grading_options(where, system))
    with TemporaryDirectory() as folder:
        Path(folder, file).write_text(code, encoding="utf-8", errors="replace")
        submission = in_place(str(Path(folder, file)), assignment)._replace(file=file)
        made = grade(assignment, submission, Rules(runner=InProcessStudent))
    report = str(made)
    if made.written_for:
        report = report.replace(made.written_for, for_page(made.written_for))
    at = re.search(rf"(?m)^ *at +{re.escape(file)}:(\d+):", report)
    return {
        "parts": [(result.part, result.status) for result in made.results],
        "report": report,
        "warning": made.python_warning(),
        "line": at and int(at[1]),
    }


def _grading_options(where: Location, system: str) -> GradingOptions:
    if where not in WITH_SYSTEM:
        return GradingOptions()
    options = GradingOptions(get_system(system))
    require_no_state(options.system, options.smallest)
    return options

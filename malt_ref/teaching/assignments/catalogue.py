"""Find an assignment by its name, its number or the path of its folder."""

import re
from importlib import import_module
from pathlib import Path

from malt_ref.support.errors import MaltError, Place, unknown
from malt_ref.support.resources import shipped
from malt_ref.teaching.assignments import FOLDERS, NAMES, WITH_SYSTEM
from malt_ref.teaching.assignments.case_set import CASES_FILE, read_case_set
from malt_ref.teaching.assignments.cases import Assignment, GradingOptions, part
from malt_ref.teaching.assignments.folder import BRIEF, CASES, SOLUTION, make_cases

# The name of a module of this package, or else a folder. A folder is either a teacher's, or holds
# the public test cases that were handed out.
Location = str | Path


def locate(word: str) -> Location:
    """Return where the assignment is that the user means by a word on the command line.

    >>> locate("3"), locate("smo"), locate("knn").name
    ('oracle', 'smo', 'knn')
    """
    name = {str(number): known for number, known in enumerate(NAMES, 1)}.get(word, word)
    folder = Path(word)
    if name in NAMES:
        own = (folder / SOLUTION).is_file() and (folder / CASES).is_file()
        if own and folder.resolve() != (shipped("tutorials/assignments") / name).resolve():
            number = NAMES.index(name) + 1
            remedy = f"write ./{word} for the folder, or {number} for the built-in assignment"
            raise MaltError(f"{word} is both a folder here and a built-in assignment; {remedy}")
        return built_in(name)
    if any((folder / file).exists() for file in (SOLUTION, CASES, BRIEF, CASES_FILE)):
        return folder
    if len(handed_out := [*folder.glob(f"*-cases/{CASES_FILE}")]) == 1:
        return handed_out[0].parent
    if folder.is_dir():
        cause = f"this is not an assignment's folder, which has {BRIEF}, {SOLUTION} and {CASES}"
        raise MaltError(f"{cause}; name the assignment first, and then the solutions", Place(word))
    error = unknown("assignment", word, NAMES)
    raise MaltError(f"{error.cause}, or give the path of an assignment's folder")


def built_in(name: str) -> Location:
    """Return where the built-in assignment with this name is."""
    return shipped("tutorials/assignments") / name if name in FOLDERS else name


def is_handed_out(where: Location) -> bool:
    """Return whether this is a folder with only the public test cases, and not the teacher's."""
    return (
        isinstance(where, Path) and (where / CASES_FILE).exists() and not (where / CASES).exists()
    )


def load(where: Location, options: GradingOptions) -> Assignment:
    """Return the assignment at a location, with the test cases that `options` choose."""
    if isinstance(where, Path):
        if not is_handed_out(where):
            return make_cases(where, options.seed).assignment()
        if options.seed is not None:
            cause = "this folder has only the public test cases, so --seed cannot make others"
            raise MaltError(f"{cause}; name the folder that has {CASES}", Place(str(where)))
        return read_case_set(where).assignment()
    module = import_module(f"{__package__}.{where}")
    if where == "features":
        made: Assignment = module.assignment(module.Task())
        return made
    starter = (shipped("tutorials/assignments") / f"{where}.py").read_text(encoding="utf-8")
    return Assignment(
        where,
        [part(test, options) for test in module.PARTS],
        re.findall(r"(?m)^def (\w+)", starter),
        options if where in WITH_SYSTEM else None,
    )

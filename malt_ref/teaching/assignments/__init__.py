"""Programming assignments that are graded automatically.

Each assignment has a brief (the task description) and a starter file in `tutorials/assignments`,
and a module here. That module's `PARTS` call the student's functions on test cases, smallest first.
On the command line, the student's code runs in a separate process, so that it cannot disturb the
grading or the report.
"""

from malt_ref.support.errors import unknown

NAMES = ("wellformed", "transitions", "oracle", "knn", "smo", "lifting", "features")
WITH_SYSTEM = ("transitions", "oracle")  # these can use any transition system
TIME_LIMIT = 3.0  # seconds for one call


def named(name: str) -> str:
    """Return the name of an assignment, given its name or its number. Raise an error if unknown.

    >>> named("3"), named("smo")
    ('oracle', 'smo')
    """
    name = {str(number): known for number, known in enumerate(NAMES, 1)}.get(name, name)
    if name not in NAMES:
        raise unknown("assignment", name, NAMES)
    return name

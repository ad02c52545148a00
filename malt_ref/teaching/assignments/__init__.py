"""Programming assignments that check themselves.

Each has a brief and a starter in `tutorials/assignments`, and a module here whose `PARTS` put cases
to the student's functions, smallest first. Only those functions run in the student's process, so
nothing that they do can disturb the judging or the report.
"""

from malt_ref.support.errors import unknown

NAMES = ("wellformed", "transitions", "oracle", "knn", "smo", "lifting", "features")
WITH_SYSTEM = ("transitions", "oracle")  # these are set on any transition system
TIME_LIMIT = 3.0  # seconds for one call


def named(name: str) -> str:
    """The assignment of a name or a number.

    >>> named("3"), named("smo")
    ('oracle', 'smo')
    """
    name = {str(number): known for number, known in enumerate(NAMES, 1)}.get(name, name)
    if name not in NAMES:
        raise unknown("assignment", name, NAMES)
    return name

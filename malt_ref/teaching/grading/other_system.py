"""Recognise a solution that was written for another transition system than the teacher's.

Its moves would all look wrong, and a diagnosis of them would mislead the student.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from malt_ref.systems import SYSTEMS, get_system
from malt_ref.teaching.assignments import oracle, transitions
from malt_ref.teaching.assignments.cases import Assignment, GradingOptions, Part, part
from malt_ref.teaching.assignments.handouts import flags
from malt_ref.teaching.assignments.recorded import has_other_state
from malt_ref.teaching.grading.results import Result

# For each assignment, the part whose answers differ most between systems.
TELLING_PART = {"oracle": oracle.oracle, "transitions": transitions.apply}
WRONG = ("wrong", "exception")  # what code for another system gets
TRIAL_WORDS = 4  # other systems are tried on sentences of up to this length
COMMAND = re.compile(r"malt-ref check \w+ \w+\.py((?: --(?:system|root) [!-~]+)*)")


def other_system(
    assignment: Assignment, code: str, results: Sequence[Result], status: Callable[[Part], str]
) -> str | None:
    """Return the flags of the system that the code was written for, if that is another system.

    There are two kinds of evidence. A starter file quotes the command that checks it, with the
    flags of its system. Or the code is right for another system, as `status(part)` finds out.
    """
    if not assignment.options:
        return None
    system, test = assignment.options.system, TELLING_PART[assignment.name]
    quoted = COMMAND.search(code)
    stated = _named(quoted[1]) if quoted and quoted[1] != flags(system) else None
    outcomes = {result.status for result in results if result.part == test.__name__}
    if outcomes.isdisjoint(WRONG):
        return stated if "unwritten" in outcomes else None
    if status(part(test, _shortened(assignment.options))) not in WRONG:
        return None  # the code fails only on long sentences, so it has an ordinary mistake
    for other in [] if stated else _built_in_systems(system.root):
        # Code that lacks an extra move of the teacher's system is wrong, and not for its parent.
        outcome = "wrong" if isinstance(system, type(other.system)) else status(part(test, other))
        if outcome not in WRONG:
            return _named(flags(other.system)) if outcome == "passed" else None
    return stated


def _named(system_flags: str) -> str:
    """Return the flags that select a system, also if it is the default one, which needs none."""
    return system_flags.strip() or "--system arc-eager"


@lru_cache(maxsize=1)
def _shortened(options: GradingOptions) -> GradingOptions:
    return GradingOptions(options.system, most_words=TRIAL_WORDS)


@cache
def _built_in_systems(root: str) -> list[GradingOptions]:
    """Return the options for trying each built-in system that the assignments can use."""
    every = (GradingOptions(get_system(name, root), most_words=TRIAL_WORDS) for name in SYSTEMS)
    return [options for options in every if not has_other_state(options.smallest)]

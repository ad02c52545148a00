"""Check a student's sequence of moves against a gold tree.

An answer is judged by the tree that it builds, so every correct order of moves passes.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from malt_ref.derivation import Derivation, derive
from malt_ref.graph import ROOT, Sentence
from malt_ref.parser import Step
from malt_ref.reach import Reach
from malt_ref.support.errors import Underivable
from malt_ref.systems import LA, RA, RE, ROOTS, SH, SYSTEMS, Move, TransitionSystem, get_system
from malt_ref.teaching.checker import findings
from malt_ref.teaching.checker.feedback import feedback
from malt_ref.teaching.checker.findings import Alternative, Findings, label_error
from malt_ref.teaching.checker.notation import read_moves
from malt_ref.wellformed import nonprojective_arcs, require_tree

OTHER_ARC_STANDARD = {"arc-standard": "arc-standard-stack", "arc-standard-stack": "arc-standard"}


class Verdict(Findings):
    """The result of `check`. It is true if the answer is right, and it prints as feedback."""

    def __repr__(self) -> str:
        return feedback(self)


def check(
    gold: Sentence,
    moves: str | Iterable[Move | str],
    system: object = "arc-eager",
    root: str | None = None,
    *,
    require_labels: bool = False,
) -> Verdict:
    """Check whether the moves build the gold tree, and find the first wrong move if they do not.

    An arc with no label is judged only by its head, unless `require_labels` is set.

    >>> from malt_ref.graph import Word
    >>> gold = Sentence([Word("Birds", head=2, label="nsubj"), Word("sing", head=0, label="root")])
    >>> check(gold, "shift left-arc right-arc").status
    'right'
    >>> verdict = check(gold, "SH SH")
    >>> verdict.status, verdict.step, len(verdict.lost)
    ('lost arc', 2, 2)
    """
    require_tree(gold)
    chosen = get_system(system, root)
    if isinstance(moves, str):
        moves = read_moves(moves, chosen, gold.labels)
    answer = tuple(Move.read(move) if isinstance(move, str) else move for move in moves)
    reach = Reach(chosen, gold)
    made, redundant = _accepted(chosen, gold, answer) or (
        _apply_moves(chosen, gold, answer)[0],
        None,
    )
    derivation = Derivation(chosen, gold, tuple(made), gold)
    verdict = Verdict(findings.RIGHT, answer, derivation, reach, redundant=redundant or ())
    if redundant is None:
        _require_derivable(reach)
        verdict = replace(
            _with_first_error(verdict), alternatives=tuple(_alternatives(chosen, gold, answer))
        )
    numbers = (number for number in count(1) if number not in verdict.redundant)
    for number, step in zip(numbers, made[: verdict.steps_before_error]):
        if status := label_error(step, gold, require_labels):
            return replace(verdict, status=status, step=number, lost=(), exact=True)
    return verdict


def _require_derivable(reach: Reach) -> None:
    """Raise `Underivable` if the system cannot derive the gold tree with any moves.

    The failure is then not the student's mistake.
    """
    system, gold = reach.system, reach.gold
    possible = reach.tree(system.initial(gold))
    if possible is False or (not possible and system.projective and nonprojective_arcs(gold.graph)):
        derive(gold, system)  # fails, and names the arc
        cause = f"{system.name} cannot derive this tree with any moves"
        raise Underivable(f"{cause}; choose another system or sentence", gold.place)


def _with_first_error(verdict: Verdict) -> Verdict:
    """Return the verdict on a wrong answer, with its status and its first wrong move filled in.

    That is the first move that makes the gold tree impossible to build, or else the first illegal
    move. If there is neither, the answer is unfinished. Labels are checked later.
    """
    reach, made = verdict.reach, verdict.derivation.steps
    if fatal := reach.first_fatal_move(made):
        number, exact = fatal
        step = made[number - 1]
        lost = tuple(reach.lost(step.after))
        wrong_head = step.arc and reach.gold.heads[step.arc.dependent] != step.arc.head
        status = (
            findings.WRONG_HEAD if wrong_head else findings.LOST_ARC if lost else findings.LOST_TREE
        )
        return replace(verdict, status=status, step=number, lost=lost, exact=exact)
    exact = reach.tree(verdict.derivation.configs[-1]) is True
    if len(made) < len(verdict.moves):
        return replace(verdict, status=findings.ILLEGAL, step=len(made) + 1, exact=exact)
    return replace(verdict, status=findings.UNFINISHED, exact=exact)


def _apply_moves(
    system: TransitionSystem, gold: Sentence, moves: Sequence[Move], lenient: bool = False
) -> tuple[list[Step], tuple[int, ...]]:
    """Apply the moves, up to the first illegal one. Return (steps, positions of skipped moves).

    If `lenient` is set, skip each move that only some textbooks require, such as a final RE that
    empties the stack. Positions are counted from 1.
    """
    c, made, redundant = system.initial(gold), list[Step](), list[int]()
    for number, move in enumerate(moves, 1):
        if lenient and made and _is_redundant(system, made[-1], move, number, redundant):
            redundant.append(number)
        elif system.objection(c, move.kind):
            break
        else:
            made.append(Step(c, move, c := system.effect(c, move)))
    return made, tuple(redundant)


def _accepted(
    system: TransitionSystem, gold: Sentence, moves: Sequence[Move]
) -> tuple[list[Step], tuple[int, ...]] | None:
    """If the moves build the gold tree, return (steps, positions of skipped moves), or else None.

    Labels are not checked. The moves are first applied exactly as written. If one is illegal, they
    are tried again, skipping the extra moves that only some textbooks require.
    """
    for lenient in False, True:
        made, redundant = _apply_moves(system, gold, moves, lenient)
        if len(made) + len(redundant) == len(moves):  # every move is legal, so this attempt decides
            c = made[-1].after if made else system.initial(gold)
            return (made, redundant) if system.terminal(c) and not system.missing(c, gold) else None
    return None


def _is_redundant(
    system: TransitionSystem, last: Step, move: Move, number: int, redundant: list[int]
) -> bool:
    """Whether a move is unnecessary here, but is needed in some textbook's version of the system.

    `last` is the previous step, and `number` is the move's position in the answer. `redundant`
    holds the positions of the earlier moves that were skipped for this reason.
    """
    if system.name == "arc-standard":  # Kübler, McDonald and Nivre put node 0 back in the buffer
        root_arc = last.arc is not None and last.arc.head == ROOT
        return move.kind == SH and root_arc and number - 1 not in redundant
    if system.name == "arc-eager" and system.terminal(last.after):  # some books empty the stack
        top = last.after.stack[::-1][len(redundant) :][:1]
        return move.kind == RE and any(last.after.heads[node] is not None for node in top)
    return False


def _alternatives(
    system: TransitionSystem, gold: Sentence, moves: Sequence[Move]
) -> Iterator[Alternative]:
    """Yield up to two other versions of the rules under which the moves build the gold tree.

    The student may have used one of them by mistake. Three groups are tried in order, and only the
    first group with a match is used: (1) another root convention, or the other version of
    arc-standard; (2) LA and RA exchanged; (3) any other built-in transition system.
    """
    roots = sorted(ROOTS, key=lambda root: root != system.root)
    similar = [OTHER_ARC_STANDARD[system.name]] if system.name in OTHER_ARC_STANDARD else []
    others = SYSTEMS if system.name in SYSTEMS else ()
    for group in (
        [Alternative(_with_root(system, root)) for root in roots[1:]]
        + [Alternative(get_system(name, root)) for name in similar for root in roots],
        [Alternative(system, mirrored=True)],
        [Alternative(get_system(name, system.root)) for name in others],
    ):
        if fitting := [alternative for alternative in group if _fits(alternative, gold, moves)]:
            yield from fitting[:2]
            return


def _with_root(system: TransitionSystem, root: str) -> TransitionSystem:
    """Return the system with the given root convention.

    A user's own object that is not a subclass of `TransitionSystem` cannot be given another
    convention, so it is returned unchanged.
    """
    return system if type(system) is TransitionSystem else get_system(system, root)


def _fits(alternative: Alternative, gold: Sentence, moves: Sequence[Move]) -> bool:
    """Whether the moves build the gold tree under the alternative system or convention."""
    mirror = {LA: RA, RA: LA} if alternative.mirrored else {}
    read = [Move(mirror.get(move.kind, move.kind), move.label) for move in moves]
    try:
        return _accepted(alternative.system, gold, read) is not None
    except LookupError:  # a user's own system may not support every root convention
        return False

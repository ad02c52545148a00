"""Judging a sequence of moves by the tree that it builds, so that every right order passes."""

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
from malt_ref.teaching.checker.findings import Findings, Rival, label_fault
from malt_ref.teaching.checker.notation import read_moves
from malt_ref.wellformed import nonprojective_arcs, require_tree

FAST_VERSIONS = {"arc-standard": "arc-standard-stack", "arc-standard-stack": "arc-standard"}


class Verdict(Findings):
    """It is true if the answer is right, and prints as feedback."""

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
    """Judge an answer. A move with no label is judged by its head alone, unless one is required.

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
    made, spare = _accepted(chosen, gold, answer) or (_played(chosen, gold, answer)[0], None)
    derivation = Derivation(chosen, gold, tuple(made), gold)
    verdict = Verdict(findings.RIGHT, answer, derivation, reach, spare=spare or ())
    if spare is None:
        _require_derivable(reach)
        verdict = replace(_blame(verdict), rivals=tuple(_rivals(chosen, gold, answer)))
    numbers = (number for number in count(1) if number not in verdict.spare)
    for number, step in zip(numbers, made[: verdict.sound]):
        if fault := label_fault(step, gold, require_labels):
            return replace(verdict, status=fault, step=number, lost=(), exact=True)
    return verdict


def _require_derivable(reach: Reach) -> None:
    """No move is to blame for a tree that the system cannot derive at all."""
    system, gold = reach.system, reach.gold
    possible = reach.tree(system.initial(gold))
    if possible is False or (not possible and system.projective and nonprojective_arcs(gold.graph)):
        derive(gold, system)  # fails, and names the arc
        raise Underivable(f"{system.name} cannot derive this tree", gold.place)


def _blame(verdict: Verdict) -> Verdict:
    reach, made = verdict.reach, verdict.derivation.steps
    if fatal := reach.fatal(made):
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


def _played(
    system: TransitionSystem, gold: Sentence, moves: Sequence[Move], lenient: bool = False
) -> tuple[list[Step], tuple[int, ...]]:
    """The steps of the moves as far as they are legal, and the numbers of the spare moves."""
    c, made, spare = system.initial(gold), list[Step](), list[int]()
    for number, move in enumerate(moves, 1):
        if lenient and made and _is_spare(system, made[-1], move, number, spare):
            spare.append(number)
        elif system.objection(c, move.kind):
            break
        else:
            made.append(Step(c, move, c := system.effect(c, move)))
    return made, tuple(spare)


def _accepted(
    system: TransitionSystem, gold: Sentence, moves: Sequence[Move]
) -> tuple[list[Step], tuple[int, ...]] | None:
    """Those, if the moves get every head right."""
    for lenient in False, True:
        made, spare = _played(system, gold, moves, lenient)
        if len(made) + len(spare) == len(moves):  # all are legal, so they mean what they mean here
            c = made[-1].after if made else system.initial(gold)
            return (made, spare) if system.terminal(c) and not system.missing(c, gold) else None
    return None


def _is_spare(
    system: TransitionSystem, last: Step, move: Move, number: int, spare: list[int]
) -> bool:
    """Whether a move is needed only in another book's version of the system."""
    if system.name == "arc-standard":  # Kübler, McDonald and Nivre put node 0 back in the buffer
        root_arc = last.arc is not None and last.arc.head == ROOT
        return move.kind == SH and root_arc and number - 1 not in spare
    if system.name == "arc-eager" and system.terminal(last.after):  # some go on to clear the stack
        top = last.after.stack[::-1][len(spare) :][:1]
        return move.kind == RE and any(last.after.heads[node] is not None for node in top)
    return False


def _rivals(system: TransitionSystem, gold: Sentence, moves: Sequence[Move]) -> Iterator[Rival]:
    """The readings that fit, from the first group that has any: the likelier mix-ups come first."""
    roots = sorted(ROOTS, key=lambda root: root != system.root)
    twin = [FAST_VERSIONS[system.name]] if system.name in FAST_VERSIONS else []
    others = SYSTEMS if system.name in SYSTEMS else ()
    for group in (
        [Rival(_rooted(system, root)) for root in roots[1:]]
        + [Rival(get_system(name, root)) for name in twin for root in roots],
        [Rival(system, mirrored=True)],
        [Rival(get_system(name, system.root)) for name in others],
    ):
        if fitting := [rival for rival in group if _fits(rival, gold, moves)]:
            yield from fitting[:2]
            return


def _rooted(system: TransitionSystem, root: str) -> TransitionSystem:
    """An adopted object cannot be given another root convention, so it stays as it is."""
    return system if type(system) is TransitionSystem else get_system(system, root)


def _fits(rival: Rival, gold: Sentence, moves: Sequence[Move]) -> bool:
    mirror = {LA: RA, RA: LA} if rival.mirrored else {}
    read = [Move(mirror.get(move.kind, move.kind), move.label) for move in moves]
    try:
        return _accepted(rival.system, gold, read) is not None
    except LookupError:  # a system of the user's own need not cope with every root convention
        return False

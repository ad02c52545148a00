"""Format the checker's verdict: as text for the student, and as JSON for a teacher's script."""

from collections.abc import Iterator
from typing import Any

from malt_ref.graph import ROOT
from malt_ref.parser import Step
from malt_ref.render.output.terminal import config_text
from malt_ref.render.text import joined
from malt_ref.support.errors import counted
from malt_ref.systems import SH, Config
from malt_ref.systems.yamada_matsumoto import YamadaMatsumoto
from malt_ref.teaching.checker import findings
from malt_ref.teaching.checker.advice import best_move, right_moves
from malt_ref.teaching.checker.findings import Findings
from malt_ref.teaching.checker.wording import (
    CONVENTIONS,
    arc_text,
    explain_lost_tree,
    flags,
    gold_text,
    listed,
    search_limit_note,
)

HINTS = {
    "none": "None",
    "verdict": "Right or wrong",
    "arc": "The arc that was lost",
    "rule": "The rule",
}
ARC_STANDARDS = {
    "arc-standard": "an arc joins the top of the stack to the front of the buffer",
    "arc-standard-stack": "an arc joins the two top items of the stack",
}


def feedback(verdict: Findings) -> str:
    """Return the text for the student: what is wrong, where the parser was, and the right moves.

    For a right answer, the text confirms it.
    """
    if verdict:
        return joined(_success_lines(verdict))
    where = f"Before move {verdict.step}:" if verdict.step else "The parser is now here:"
    lines = [*_error_lines(verdict), where]
    lines += [f"  {line}" for line in config_text(_config(verdict)).splitlines()]
    if right := _right_steps(verdict):
        texts = (
            f"{s.move} ({arc_text(s.after.sentence, s.arc)})" if s.arc else s.move for s in right
        )
        lines.append(f"Right {'here' if verdict.step else 'next'}: {listed(texts, 'or', 9)}.")
    return joined([*lines, *_notes(verdict)])


def hint(verdict: Findings, level: str) -> list[str]:
    """Return lines of feedback for a student who is making the moves one at a time.

    `level` says how much to reveal: "none", "verdict" (right or wrong), "arc" (also the gold arc
    that was lost), or "rule" (also the right move and its reason).
    """
    if level == "none":
        return []
    if verdict:
        return [next(_success_lines(verdict))]
    if verdict.step:
        move = verdict.moves[verdict.step - 1]
        brief = level == "verdict"
        lines = [f"Move {verdict.step}, {move}, is wrong."] if brief else [*_error_lines(verdict)]
        if level == "rule" and (best := best_move(verdict.reach, _config(verdict))):
            lines.append(f"The right move was {best}, because {best.reason(verdict.reach.gold)}.")
        return lines
    if not verdict.moves:
        return []
    c, move, _ = verdict.derivation.steps[-1]
    if not verdict.exact:
        return [f"{move} loses no single gold arc, but the whole tree could not be checked."]
    if level != "rule":
        return [f"{move} is right."]
    rule = verdict.reach.hint(c)
    why = rule.reason(c.sentence) if rule and rule.kind == move.kind else None
    return [f"{move} is right, because {why or 'the gold tree is still in reach'}."]


def as_json(verdict: Findings) -> dict[str, Any]:
    """Return the verdict as a dictionary that can be written as JSON."""
    return {
        "right": bool(verdict),
        "status": verdict.status,
        "step": verdict.step,
        "move": str(verdict.moves[verdict.step - 1]) if verdict.step else None,
        "exact": verdict.exact,
        "lost": [arc._asdict() for arc in verdict.lost],
        "right_moves": [str(step.move) for step in _right_steps(verdict)],
        "right_under": [
            {"system": system.name, "root": system.root, "mirrored": mirrored}
            for system, mirrored in verdict.alternatives
        ],
        "feedback": feedback(verdict),
    }


def _config(verdict: Findings) -> Config:
    """Return the configuration before the student's first wrong move, or else the final one."""
    return verdict.derivation.configs[verdict.steps_before_error]


def _right_steps(verdict: Findings) -> list[Step]:
    """Return the steps that are right in place of the student's first wrong move.

    If no move is wrong, return the steps that are right after the student's last move.
    """
    return right_moves(verdict.reach, _config(verdict))


def _success_lines(verdict: Findings) -> Iterator[str]:
    """Yield the feedback on a right answer, with notes on missing labels or extra moves."""
    made = verdict.derivation
    yield f"Right: the gold tree, in {counted(len(made), 'move')}."
    gold = verdict.reach.gold
    arcs = [arc for step in made if (arc := step.arc) and gold.labels[arc.dependent]]
    if unlabelled := sum(arc.label is None for arc in arcs):
        some = "the arcs" if unlabelled == len(arcs) else f"{unlabelled} of the {len(arcs)} arcs"
        yield f"You gave no labels to {some}, so only their heads were checked."
    if not verdict.redundant:
        return
    which = f"{'Moves' if len(verdict.redundant) > 1 else 'Move'} {listed(verdict.redundant)}"
    if verdict.moves[verdict.redundant[0] - 1].kind == SH:
        yield f"{which}, SH after the root arc, follows Kübler, McDonald and Nivre (2009)."
        yield "In this version RA leaves ROOT on the stack, so that SH is not needed."
    else:
        yield f"{which}, RE, did no harm, but the parse had already ended."
        yield "Arc-eager stops as soon as the buffer is empty, even if words are left on the stack."


def _error_lines(verdict: Findings) -> Iterator[str]:
    """Yield the lines that explain the first wrong move, or say that the answer is unfinished."""
    reach, status, c = verdict.reach, verdict.status, _config(verdict)
    gold, missing = reach.gold, reach.system.missing(c, reach.gold)
    if not verdict.step:
        quality = "right so far" if verdict.exact else "legal"
        left = f"{counted(len(missing), 'arc')} still to build"
        if not missing:
            left = "every arc is built, but the parse has not ended"
        made = counted(len(verdict.moves), "move")
        so_far = f"{made}, {quality}" if verdict.moves else "no moves"
        yield f"Unfinished: {so_far}; {left}."
        return
    move = verdict.moves[verdict.step - 1]
    blamed = f"Move {verdict.step}, {move},"
    if status == findings.ILLEGAL:
        yield f"{blamed} is illegal: {reach.system.objection(c, move.kind)}."
        if reach.system.terminal(c):
            yield "The moves before it build the gold tree, so stop there."
        return
    step = verdict.derivation.steps[verdict.steps_before_error]
    if status == findings.LOST_TREE:
        yield f"{blamed} puts the gold tree out of reach."
        yield from explain_lost_tree(reach, step.after)
        yield from _first_loss(verdict)
    elif status == findings.LOST_ARC or not step.arc:
        yield f"{blamed} loses {'a gold arc' if len(verdict.lost) == 1 else 'gold arcs'}."
        if step.arc:
            yield f"It builds a gold arc, but too early: {arc_text(gold, step.arc)}."
    elif status == findings.WRONG_HEAD:
        head, node, _ = step.arc
        yield f"{blamed} gives {gold.name(node)} the wrong head, {gold.name(head)}."
    else:
        right = gold.labels[step.arc.dependent]
        problem = "no label" if status == findings.NO_LABEL else "the wrong label"
        yield f"{blamed} has the right head but {problem}."
        yield f"The gold arc is {arc_text(gold, step.arc._replace(label=right))}."
    if verdict.lost:
        yield "No later move can build:"
        yield from (f"  {gold_text(reach, arc)}" for arc in verdict.lost)


def _first_loss(verdict: Findings) -> Iterator[str]:
    """Yield a line that names the student's first move that loses a gold arc, if there is one."""
    for number, step in enumerate(verdict.derivation, 1):
        if arcs := verdict.reach.lost_without_search(step.after):
            arc = gold_text(verdict.reach, arcs[0])
            yield f"You see the effect only at move {number}, {step.move}, which loses {arc}."
            return


def _notes(verdict: Findings) -> Iterator[str]:
    """Yield extra remarks on a wrong answer, such as that it is right in another system."""
    system, gold, end = verdict.reach.system, verdict.reach.gold, verdict.derivation.configs[-1]
    missing = system.missing(end, gold)
    if not verdict.exact:
        yield f"An earlier move may have lost the tree already: {search_limit_note()}."
    if verdict.status == findings.WRONG_LABEL and not missing:
        errors = sum(bool(findings.label_error(step, gold)) for step in verdict.derivation)
        yield f"Every head is right; the answer has {counted(errors, 'wrong label')}."
    only_root = all(arc.head == ROOT and end.heads[arc.dependent] is None for arc in missing)
    if missing and only_root and verdict.moves:
        arcs = listed(arc_text(gold, arc) for arc in missing)
        yield f"Only the root arc is left out: {arcs}."
        yield f"Under --root {system.root}, a move has to build it."
    for other, mirrored in verdict.alternatives:
        if mirrored:
            yield "These moves build the gold tree if LA and RA change places."
            yield "LA draws an arc that points left, so its head is the word on the right."
            if isinstance(system, YamadaMatsumoto):
                yield "Yamada and Matsumoto's own Left is RA, and their Right is LA."
            continue
        yield f"These moves build the gold tree under {flags(other)}."
        if other.name != system.name and other.name in ARC_STANDARDS:
            yield f"There {ARC_STANDARDS[other.name]}."
        if other.root != system.root:
            yield f"There {CONVENTIONS[other.root]}."

"""A checker's verdict in words for the student, and as data for a teacher's script."""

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
    deadlock,
    flags,
    gave_up,
    gold_text,
    listed,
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
    if verdict:
        return joined(_praise(verdict))
    where = f"Before move {verdict.step}:" if verdict.step else "The parser is now here:"
    lines = [*_fault(verdict), where]
    lines += [f"  {line}" for line in config_text(_config(verdict)).splitlines()]
    if right := _right_steps(verdict):
        spelt = (
            f"{s.move} ({arc_text(s.after.sentence, s.arc)})" if s.arc else s.move for s in right
        )
        lines.append(f"Right {'here' if verdict.step else 'next'}: {listed(spelt, 'or', 9)}.")
    return joined([*lines, *_notes(verdict)])


def hint(verdict: Findings, level: str) -> list[str]:
    """As much as one of the `HINTS` tells someone who is making the moves one at a time."""
    if level == "none":
        return []
    if verdict:
        return [next(_praise(verdict))]
    if verdict.step:
        move = verdict.moves[verdict.step - 1]
        brief = level == "verdict"
        lines = [f"Move {verdict.step}, {move}, is wrong."] if brief else [*_fault(verdict)]
        if level == "rule" and (best := best_move(verdict.reach, _config(verdict))):
            lines.append(f"The right move was {best}, because {best.reason(verdict.reach.gold)}.")
        return lines
    if not verdict.moves:
        return []
    c, move, _ = verdict.derivation.steps[-1]
    if not verdict.exact:
        return [f"{move} loses no single gold arc."]
    if level != "rule":
        return [f"{move} is right."]
    rule = verdict.reach.hint(c)
    why = rule.reason(c.sentence) if rule and rule.kind == move.kind else None
    return [f"{move} is right, because {why or 'the gold tree is still in reach'}."]


def as_json(verdict: Findings) -> dict[str, Any]:
    """The verdict as JSON values."""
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
            for system, mirrored in verdict.rivals
        ],
        "feedback": feedback(verdict),
    }


def _config(verdict: Findings) -> Config:
    return verdict.derivation.configs[verdict.sound]


def _right_steps(verdict: Findings) -> list[Step]:
    return right_moves(verdict.reach, _config(verdict))


def _praise(verdict: Findings) -> Iterator[str]:
    made = verdict.derivation
    yield f"Right: the gold tree, in {counted(len(made), 'move')}."
    gold = verdict.reach.gold
    arcs = [arc for step in made if (arc := step.arc) and gold.labels[arc.dependent]]
    if bare := sum(arc.label is None for arc in arcs):
        some = "the arcs" if bare == len(arcs) else f"{bare} of the {len(arcs)} arcs"
        yield f"You gave no labels to {some}, so only their heads were checked."
    if not verdict.spare:
        return
    which = f"Move{'s' * (len(verdict.spare) > 1)} {listed(verdict.spare)}"
    if verdict.moves[verdict.spare[0] - 1].kind == SH:
        yield f"{which}, SH after the root arc, is as in Kübler, McDonald and Nivre (2009)."
        yield "Here RA leaves ROOT on the stack, so it is not needed."
    else:
        yield f"{which}, RE, did no harm, but the parse had already ended."
        yield "Arc-eager stops as soon as the buffer is empty, whatever is left on the stack."


def _fault(verdict: Findings) -> Iterator[str]:
    reach, status, c = verdict.reach, verdict.status, _config(verdict)
    gold, missing = reach.gold, reach.system.missing(c, reach.gold)
    if not verdict.step:
        sound = "right so far" if verdict.exact else "legal"
        left = f"{counted(len(missing), 'arc')} still to build"
        if not missing:
            left = "every arc is built, but the parse has not ended"
        so_far = f"{counted(len(verdict.moves), 'move')}, {sound}" if verdict.moves else "no moves"
        yield f"Unfinished: {so_far}; {left}."
        return
    move = verdict.moves[verdict.step - 1]
    blamed = f"Move {verdict.step}, {move},"
    if status == findings.ILLEGAL:
        yield f"{blamed} is illegal: {reach.system.objection(c, move.kind)}."
        if reach.system.terminal(c):
            yield "The moves before it build the gold tree, so stop there."
        return
    step = verdict.derivation.steps[verdict.sound]
    if status == findings.LOST_TREE:
        yield f"{blamed} puts the gold tree out of reach."
        yield from deadlock(reach, step.after)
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
        fault = "no label" if status == findings.NO_LABEL else "the wrong label"
        yield f"{blamed} has the right head but {fault}."
        yield f"The gold arc is {arc_text(gold, step.arc._replace(label=right))}."
    if verdict.lost:
        yield "No later move can build:"
        yield from (f"  {gold_text(reach, arc)}" for arc in verdict.lost)


def _first_loss(verdict: Findings) -> Iterator[str]:
    for number, step in enumerate(verdict.derivation, 1):
        if arcs := verdict.reach.plainly_lost(step.after):
            arc = gold_text(verdict.reach, arcs[0])
            yield f"In your answer it shows only at move {number}, {step.move}, which loses {arc}."
            return


def _notes(verdict: Findings) -> Iterator[str]:
    system, gold, end = verdict.reach.system, verdict.reach.gold, verdict.derivation.configs[-1]
    missing = system.missing(end, gold)
    if not verdict.exact:
        yield f"An earlier move may have lost the tree already: {gave_up()}."
    if verdict.status == findings.WRONG_LABEL and not missing:
        faults = sum(bool(findings.label_fault(step, gold)) for step in verdict.derivation)
        yield f"Every head is right; the answer has {counted(faults, 'wrong label')}."
    only_root = all(arc.head == ROOT and end.heads[arc.dependent] is None for arc in missing)
    if missing and only_root and verdict.moves:
        arcs = listed(arc_text(gold, arc) for arc in missing)
        yield f"Only the root arc is left out: {arcs}."
        yield f"Under --root {system.root}, a move has to build it."
    for other, mirrored in verdict.rivals:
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

"""What the debugger shows, as plain text."""

from collections.abc import Iterable, Iterator

from malt_ref.learners.base import Table
from malt_ref.parser import Step
from malt_ref.render.evidence import choices, explain, feature_table
from malt_ref.render.tables import table_text
from malt_ref.render.terminal import config_text
from malt_ref.render.text import joined, width
from malt_ref.render.transitions import word_names
from malt_ref.support.errors import counted
from malt_ref.teaching.checker.advice import best_move, options
from malt_ref.teaching.checker.findings import label_fault
from malt_ref.teaching.checker.wording import arc_text, deadlock, gave_up, gold_text, listed
from malt_ref.teaching.debugger.stepper import YOURS, Stepper
from malt_ref.wellformed import nonprojective_arcs

MARGIN = 8  # the width of the captions, as in `config_text`
RANKED = 8  # how many of a model's moves to list


def opening(d: Stepper) -> str:
    who = "a model" if d.guide else "the oracle"
    lines = [str(d.sentence), f"{d.system.name}, root {d.system.root}, following {who}"]
    if d.gold is not None and d.in_reach(0) is False:
        crossing = d.system.projective and nonprojective_arcs(d.gold.graph)
        cause = f": {arc_text(d.gold, crossing[0])} is non-projective" if crossing else ""
        lines.append(f"{d.system.name} cannot derive the gold tree{cause}.")
    return joined(lines)


def position(d: Stepper, columns: int = 80) -> str:
    """The move taken, the configuration, the arcs so far, the legal moves and the next one."""
    c, names, coming = d.config, word_names(d.sentence), d.next
    title = f"step {d.position}"
    if d.steps:
        last = d.steps[-1]
        title += f": {last.move}{' (yours)' * (last.move.rule[0] == YOURS)}"
        title += f", building {arc_text(d.sentence, last.arc)}" if last.arc else ""
    arcs = [f"{label or ''}({names[head]}, {names[node]})" for head, node, label in c.arcs]
    lines = [title, *config_text(c, columns).splitlines(), *_wrapped("arcs", arcs, columns)]
    if coming:
        lines += _wrapped("legal", d.system.legal(c), columns)
        lines += _wrapped("next", [str(coming.move)], columns)
    else:
        lines += _wrapped("end", [_ending(d)], columns)
    return joined([*lines, *_damage(d, columns)])


def _wrapped(caption: str, items: Iterable[str], columns: int) -> list[str]:
    lines = [caption.ljust(MARGIN - 1)]
    for item in list(items) or ["none"]:
        if width(lines[-1]) >= MARGIN and width(lines[-1]) + 1 + width(item) > columns:
            lines.append(" " * (MARGIN - 1))
        lines[-1] += " " + item
    return lines


def _ending(d: Stepper) -> str:
    if not d.system.terminal(d.config):
        return "no move is legal, but the configuration is not terminal"
    if d.gold is None:
        return "the parse has ended"
    heads = len(d.system.missing(d.config, d.gold))
    labels = sum(bool(label_fault(step, d.gold)) for step in d.steps)
    if not heads and not labels:
        return "this is the gold tree"
    return f"{counted(heads, 'gold arc')} missing, {counted(labels, 'wrong label')}"


def _damage(d: Stepper, columns: int) -> list[str]:
    """What the last move did to the gold tree."""
    if not (d.steps and d.reach and d.departs(d.steps[-1], d.position - 1)):
        return []
    step, reach = d.steps[-1], d.reach
    gone = reach.plainly_lost(step.before)
    arcs = [gold_text(reach, arc) for arc in reach.plainly_lost(step.after) if arc not in gone]
    said = [f"lost {arc}" for arc in arcs]
    if not arcs and d.in_reach(d.position - 1) and not d.in_reach(d.position):
        said.append("the gold tree is now out of reach; `lost` says why")
    if step.arc and label_fault(step, reach.gold):
        said.append(f"the gold label is {reach.gold.labels[step.arc.dependent]}")
    return [line for text in said for line in _wrapped("error", [text], columns)]


def why(d: Stepper, last: bool = False) -> str:
    made, coming = d.steps[-1] if d.steps else None, d.next
    pairs = (("last", made), ("next", coming))
    lines = [f"{when:{MARGIN}}{step.move}: {_reason(d, step)}" for when, step in pairs if step]
    step = (made or coming) if last else (coming or made)
    if not d.guide:
        if coming and not d.on_path:
            lines.append("This is off the static oracle's path; `lost` weighs each legal move.")
        return joined(lines)
    if step is None:
        return "There are no moves."
    if d.reach:
        hopeful = bool(d.in_reach(d.position - (step is made)))
        if best := best_move(d.reach, step.before, hopeful):
            lines.append(f"{'oracle':{MARGIN}}{best}: {best.reason(d.sentence)}")
    for kind in d.system.kinds:
        if objection := d.system.objection(step.before, kind):
            lines.append(f"{'illegal':{MARGIN}}{kind}: {objection}")
    tables = [_ranking(d, step, "last" if step is made else "next"), *explain(d.guide, step.before)]
    return "\n\n".join([joined(lines), *map(table_text, tables)])


def _reason(d: Stepper, step: Step) -> str:
    if reason := step.move.reason(d.sentence):
        return reason
    if not d.guide:
        return "the oracle gives no reason"
    legal = (choice.move for choice in choices(d.guide, step.before) if not choice.objection)
    if next(legal, None) == step.move:
        return "the model ranks it first among the legal moves"
    return "it does not rank first here, but it is on the best path that the beam found"


def _ranking(d: Stepper, step: Step, when: str) -> Table:
    assert d.guide
    ranked = choices(d.guide, step.before)
    rows = tuple(
        (
            rank,
            str(move),
            "" if score is None else score,
            "illegal" if objection else "chosen" * (move == step.move),
        )
        for rank, (move, score, objection) in enumerate(ranked, 1)
        if rank <= RANKED or move == step.move
    )
    title = f"The ranking for the {when} move"
    title += f" ({len(rows)} of {len(ranked)})" * (len(rows) < len(ranked))
    return Table(title, ("rank", "move", "score", ""), rows)


def features(d: Stepper) -> str:
    return table_text(feature_table(d.feature_model, d.config))


def lost(d: Stepper) -> str:
    """The lost arcs, the wrong labels, and what each legal move would do."""
    text = joined(_lost(d))
    return f"{text}\n\n{table_text(_costs(d))}" if d.system.legal(d.config) else text


def _lost(d: Stepper) -> Iterator[str]:
    reach = d.require_gold()
    whole, losses, undecided = d.in_reach(d.position), d.lost(), reach.undecided(d.config)
    for arc, number, move, exact in losses:
        when = f"at step {number}, by {move}" if exact else f"at step {number} or before"
        yield f"{gold_text(reach, arc)}: {f'lost {when}' if move else 'never in reach'}"
    for arc in undecided:
        yield f"{gold_text(reach, arc)}: unknown"
    if not losses and not undecided:
        yield "No gold arc is lost."
    for number, step in enumerate(d.steps, 1):
        if step.arc and label_fault(step, reach.gold):
            arc = step.arc._replace(label=reach.gold.labels[step.arc.dependent])
            yield f"{gold_text(reach, arc)}: labelled {step.arc.label} at step {number}"
    fatal = next((k for k in range(d.position + 1) if d.in_reach(k) is False), None)
    if fatal == 0:
        yield f"{d.system.name} cannot derive the whole gold tree."
    elif fatal and not any(loss.step <= fatal for loss in losses):
        yield f"The gold tree went out of reach at step {fatal}, by {d.steps[fatal - 1].move}."
        if not losses and not undecided:
            yield from deadlock(reach, d.config)
    if undecided or whole is None:
        yield f"Not all is known: {gave_up()}."


def _costs(d: Stepper) -> Table:
    reach = d.require_gold()
    rows: list[tuple[str | int, ...]] = []
    hopeful, gone = d.in_reach(d.position), reach.lost(d.config)
    for step, _, cost in options(reach, d.config):
        whole = reach.tree(step.after) if hopeful else None
        arcs = [arc for arc in reach.lost(step.after) if arc not in gone]
        loses = listed((gold_text(reach, arc) for arc in arcs), most=3)
        if not arcs and reach.undecided(step.after):
            loses = "the tree; which arc is unknown" if whole is False else "unknown"
        elif not arcs and whole is None and hopeful is not False:
            loses = "no single arc, but perhaps the tree"
        elif not arcs:
            loses = "the tree, though no single arc" if whole is False else "nothing"
        rows.append((step.move.kind, loses) if cost is None else (step.move.kind, cost, loses))
    columns = ("move", *["cost"] * hasattr(d.system, "cost"), "would lose")
    return Table("", columns, tuple(rows))

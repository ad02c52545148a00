"""What the debugger shows of a parse: its position, its tree, its moves and what it has lost."""

from collections.abc import Iterator

from malt_ref.render.content.configuration import word_names
from malt_ref.render.content.diagram import diagram
from malt_ref.render.content.history import YOURS
from malt_ref.render.output.terminal import config_text, diagram_text
from malt_ref.render.output.transition_table import ROOM, transition_table
from malt_ref.render.tables import fitted
from malt_ref.render.text import clipped, width
from malt_ref.support.errors import counted
from malt_ref.support.table import Table
from malt_ref.teaching.checker.advice import options
from malt_ref.teaching.checker.findings import label_fault
from malt_ref.teaching.checker.wording import arc_text, deadlock, gave_up, gold_text, listed
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper
from malt_ref.wellformed import nonprojective_arcs

ARC_LINES = 8  # the most that a position gives to its arcs, so that the last command stays in view


def opening(d: Stepper, screen: Screen) -> str:
    who = "a model" if d.guide else "the oracle"
    lines = [
        *screen.sentence(d.sentence),
        f"{d.system.name}, root {d.system.root}, following {who}",
    ]
    if d.gold is not None and d.in_reach(0) is False:
        crossing = d.system.projective and nonprojective_arcs(d.gold.graph)
        cause = f": {arc_text(d.gold, crossing[0])} is non-projective" if crossing else ""
        lines.append(f"{d.system.name} cannot derive the gold tree{cause}.")
    return screen.page(lines)


def position(d: Stepper, screen: Screen) -> str:
    """The move taken, the configuration, the arcs so far, the legal moves and the next one."""
    c, names, coming, cut = d.config, word_names(d.sentence), d.next, screen.lines is not None
    title = f"step {d.position}"
    if d.steps:
        last = d.steps[-1]
        title += f": {last.move}{' (yours)' * (last.move.rule[0] == YOURS)}"
        title += f", building {arc_text(d.sentence, last.arc)}" if last.arc else ""
    arcs = [f"{label or ''}({names[head]}, {names[node]})" for head, node, label in c.arcs]
    built = screen.captioned("arcs", arcs or "none")
    if cut and built[ARC_LINES:]:
        built[: 1 - ARC_LINES] = screen.captioned("arcs", "… `show all` has those further left")
    lines = [title, *config_text(c, screen.columns if cut else 10**9).splitlines(), *built]
    if coming:
        lines += screen.captioned("legal", d.system.legal(c))
        lines += screen.captioned("next", str(coming.move))
    else:
        lines += screen.captioned("end", _ending(d))
    for said in _damage(d, 4 if cut else None):
        lines += screen.captioned("error", said)
    return screen.page(lines, "show")


def tree(d: Stepper, screen: Screen, gold: bool = False) -> str:
    """Of a tree with too many lines, those about the top of the stack."""
    drawn = diagram(d.require_gold().gold) if gold else diagram(d.config, d.gold)
    lines = [
        clipped(line, screen.columns) if "►" in line else line
        for line in diagram_text(drawn, screen.columns).splitlines()
    ]
    whole = screen.lines is None or len(drawn.forms) < screen.lines or "▼" in "".join(lines)
    around = 0 if whole else (*d.config.stack[-1:], *d.config.buffer[:1], 0)[0]
    return screen.page(lines, "tree" + " gold" * gold, around)


def table(d: Stepper, screen: Screen) -> str:
    """The transition table, with stack and buffer cut to fit, and only its last rows if need be."""

    def answer(most: int | None) -> list[str]:
        for room in range(ROOM, 7, -2):
            whole = transition_table(d.derivation, room=room, last=most, brief=True)
            if max(map(width, fitted(whole, 10**9))) <= screen.columns:
                break
        earlier = d.position + 1 - len(whole.rows)
        more = [f"… {counted(earlier, 'earlier step')}: `table all`"] * bool(earlier)
        return [*fitted(whole, screen.columns), *more]

    return screen.page(screen.fit(answer), "table")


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


def _damage(d: Stepper, most: int | None) -> list[str]:
    """What the last move did to the gold tree."""
    if not (d.steps and d.reach and d.departs(d.steps[-1], d.position - 1)):
        return []
    step, reach = d.steps[-1], d.reach
    gone = reach.plainly_lost(step.before)
    arcs = [gold_text(reach, arc) for arc in reach.plainly_lost(step.after) if arc not in gone]
    said = [f"lost {listed(arcs, most=most or len(arcs))}"] if arcs else []
    if not arcs and d.in_reach(d.position - 1) and not d.in_reach(d.position):
        said.append("the gold tree is now out of reach; `lost` says why")
    if step.arc and label_fault(step, reach.gold):
        said.append(f"the gold label is {reach.gold.labels[step.arc.dependent]}")
    return said


def lost(d: Stepper, screen: Screen) -> str:
    """The lost arcs, the wrong labels, and what each legal move would do."""
    costs = ["", *fitted(_costs(d), screen.columns)] if d.system.legal(d.config) else []
    rest = screen._replace(lines=screen.lines and max(3, screen.lines - len(costs)))
    return screen.page([*rest.page(_lost(d), "lost").splitlines(), *costs], "lost")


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

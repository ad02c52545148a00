"""Format the debugger's views of a parse: the configuration, tree, moves and lost arcs."""

from collections.abc import Iterator

from malt_ref.render.content.configuration import word_names
from malt_ref.render.content.diagram import diagram, verdict
from malt_ref.render.content.history import CLOSING, USER_MOVE, at_step, history
from malt_ref.render.output.terminal import config_text, diagram_text
from malt_ref.render.output.transition_table import ROOM, transition_table
from malt_ref.render.tables import fitted
from malt_ref.render.text import clipped, width
from malt_ref.support.errors import counted
from malt_ref.support.table import Table
from malt_ref.teaching.checker.advice import options
from malt_ref.teaching.checker.findings import label_error
from malt_ref.teaching.checker.wording import (
    arc_text,
    explain_lost_tree,
    gold_text,
    listed,
    search_limit_note,
)
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper
from malt_ref.wellformed import nonprojective_arcs

ARC_LINES = 8  # the most lines of arcs that `position` shows, so the last command stays visible


def opening(d: Stepper, screen: Screen) -> str:
    """Return the text shown at the start: the sentence, the system, and what chooses the moves."""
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
    """Return text for the current step: the last move, the configuration and the possible moves.

    If the last move was an error, the text also says what it lost. At the end of the parse, the
    closing step follows at once, and the arcs are those of the output.
    """
    c, names, coming, cut = d.config, word_names(d.sentence), d.next, screen.lines is not None
    title = f"step {d.position}"
    if d.steps:
        last = d.steps[-1]
        title += f": {last.move}{' (yours)' if last.move.rule[0] == USER_MOVE else ''}"
        title += f", building {arc_text(d.sentence, last.arc)}" if last.arc else ""
    derivation = d.derivation
    now = derivation.after_closing.graph.arcs if derivation.closing else c.arcs
    arcs = [f"{label or ''}({names[head]}, {names[node]})" for head, node, label in now]
    built = screen.captioned("arcs", arcs or "none")
    if cut and built[ARC_LINES:]:
        built[: 1 - ARC_LINES] = screen.captioned(
            "arcs", "… `show all` lists the arcs further left"
        )
    errors = [
        line
        for message in _last_move_errors(d, 4 if cut else None)
        for line in screen.captioned("error", message)
    ]
    lines = [title, *config_text(c, screen.columns if cut else 10**9).splitlines()]
    if coming:
        lines += [*built, *screen.captioned("legal", d.system.legal(c))]
        lines += [*screen.captioned("next", str(coming.move)), *errors]
    elif derivation.closing:
        lines += [*errors, *closing(d, screen), *built, *screen.captioned("end", _ending(d))]
    else:
        lines += [*built, *screen.captioned("end", _ending(d)), *errors]
    return screen.page(lines, "show")


def closing(d: Stepper, screen: Screen) -> list[str]:
    """Return lines with the number of the closing step, and each change that it makes."""
    changes = (screen.captioned("change", change.reason) for change in d.derivation.closing)
    return [f"step {d.position + 1}: {CLOSING}", *(line for lines in changes for line in lines)]


def tree(d: Stepper, screen: Screen, gold: bool = False) -> str:
    """Draw the arcs built so far as text, or the gold tree if `gold` is set.

    At the end of the parse, draw the output and the gold tree with no arcs lifted. If the drawing
    is too tall for the screen, show the part near the word on top of the stack.
    """
    derivation = d.derivation
    if gold:
        unlifted = derivation.gold_output if derivation.has_ended else None
        drawn = diagram(unlifted or d.require_gold().gold)
    elif derivation.has_ended:
        drawn = at_step(history(derivation))._replace(closing=())
    else:
        drawn = diagram(d.config, d.gold)
    lines = [
        clipped(line, screen.columns) if "►" in line else line
        for line in diagram_text(drawn, screen.columns).splitlines()
    ]
    whole = screen.lines is None or len(drawn.forms) < screen.lines or "▼" in "".join(lines)
    around = 0 if whole else (*d.config.stack[-1:], *d.config.buffer[:1], 0)[0]
    return screen.page(lines, "tree gold" if gold else "tree", around)


def table(d: Stepper, screen: Screen) -> str:
    """Return the transition table of the moves so far, as text.

    To fit the screen, the stack and the buffer are shortened, and the earliest rows are left out.
    """

    derivation = d.derivation

    def answer(most: int | None) -> list[str]:
        for room in range(ROOM, 7, -2):
            whole = transition_table(derivation, room=room, last=most, brief=True)
            if max(map(width, fitted(whole, 10**9))) <= screen.columns:
                break
        earlier = d.position + 1 + len(derivation.closing) - len(whole.rows)
        more = [f"… {counted(earlier, 'earlier step')}: `table all`"] if earlier else []
        return [*fitted(whole, screen.columns), *more]

    return screen.page(screen.fit(answer), "table")


def _ending(d: Stepper) -> str:
    """Return a phrase that says how the parse ended, and how it differs from the gold tree."""
    if not d.system.terminal(d.config):
        return "no move is legal, but the configuration is not terminal"
    derivation = d.derivation
    if (gold := derivation.gold_output) is None:
        return "the parse has ended"
    if derivation.closer.lifter or derivation.closer.roots:  # compare the output, not the moves
        errors = [verdict(arc, gold) for arc in derivation.after_closing.graph.arcs]
        heads, labels = errors.count("wrong-head"), errors.count("wrong-label")
    else:
        heads = len(d.system.missing(d.config, gold))
        labels = sum(bool(label_error(step, gold)) for step in d.steps)
    if not heads and not labels:
        return "this is the gold tree"
    return f"{counted(heads, 'gold arc')} missing, {counted(labels, 'wrong label')}"


def _last_move_errors(d: Stepper, most: int | None) -> list[str]:
    """Return a message for each error that the last move made.

    It may have made gold arcs or the whole gold tree impossible, or given a wrong label. At most
    `most` arcs are listed, or all of them if `most` is None.
    """
    if not (d.steps and d.reach and d.departs(d.steps[-1], d.position - 1)):
        return []
    step, reach = d.steps[-1], d.reach
    gone = reach.lost_without_search(step.before)
    arcs = [
        gold_text(reach, arc) for arc in reach.lost_without_search(step.after) if arc not in gone
    ]
    messages = [f"lost {listed(arcs, most=most or len(arcs))}"] if arcs else []
    if not arcs and d.in_reach(d.position - 1) and not d.in_reach(d.position):
        messages.append("the gold tree is now out of reach; `lost` says why")
    if step.arc and label_error(step, reach.gold):
        messages.append(f"the gold label is {reach.gold.labels[step.arc.dependent]}")
    return messages


def lost(d: Stepper, screen: Screen) -> str:
    """Return text that lists lost gold arcs, wrong labels, and what each move would lose."""
    costs = ["", *fitted(_costs(d), screen.columns)] if d.system.legal(d.config) else []
    rest = screen._replace(lines=screen.lines and max(3, screen.lines - len(costs)))
    return screen.page([*rest.page(_lost(d), "lost").splitlines(), *costs], "lost")


def _lost(d: Stepper) -> Iterator[str]:
    """Yield lines that report the user's or the parser's errors so far.

    They list the gold arcs that can no longer be built, the wrong labels, and the step at which the
    whole gold tree became impossible.
    """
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
        if step.arc and label_error(step, reach.gold):
            arc = step.arc._replace(label=reach.gold.labels[step.arc.dependent])
            yield f"{gold_text(reach, arc)}: labelled {step.arc.label} at step {number}"
    lost_arcs = {loss.arc[:2] for loss in losses}
    for change in d.derivation.closing:
        if change.after[:2] in lost_arcs:
            yield f"The {CLOSING} builds {arc_text(d.sentence, change.after)}, which was lost."
    fatal = next((k for k in range(d.position + 1) if d.in_reach(k) is False), None)
    if fatal == 0:
        yield f"{d.system.name} cannot derive the whole gold tree."
    elif fatal and not any(loss.step <= fatal for loss in losses):
        yield f"The gold tree went out of reach at step {fatal}, by {d.steps[fatal - 1].move}."
        if not losses and not undecided:
            yield from explain_lost_tree(reach, d.config)
    if undecided or whole is None:
        yield f"This list may be incomplete: {search_limit_note()}."


def _costs(d: Stepper) -> Table:
    """Return a table of the legal moves, with the gold arcs that each would lose.

    It also shows each move's cost, if the system has a dynamic oracle.
    """
    reach = d.require_gold()
    rows: list[tuple[str | int, ...]] = []
    in_reach, gone = d.in_reach(d.position), reach.lost(d.config)
    for step, _, cost in options(reach, d.config):
        whole = reach.tree(step.after) if in_reach else None
        arcs = [arc for arc in reach.lost(step.after) if arc not in gone]
        loses = listed((gold_text(reach, arc) for arc in arcs), most=3)
        if not arcs and reach.undecided(step.after):
            loses = "the tree; which arc is unknown" if whole is False else "unknown"
        elif not arcs and whole is None and in_reach is not False:
            loses = "no single arc, but perhaps the tree"
        elif not arcs:
            loses = "the tree, though no single arc" if whole is False else "nothing"
        rows.append((step.move.kind, loses) if cost is None else (step.move.kind, cost, loses))
    has_cost = hasattr(d.system, "cost")
    columns = ("move", "cost", "would lose") if has_cost else ("move", "would lose")
    return Table("", columns, tuple(rows))

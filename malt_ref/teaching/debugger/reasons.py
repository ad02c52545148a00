"""Produce the output of the debugger's commands `why`, `neighbour` and `features`."""

from collections.abc import Sequence

from malt_ref.learners.comparison import Comparison
from malt_ref.parser import Step
from malt_ref.render.content.history import USER_MOVE
from malt_ref.render.evidence import Decision, feature_table
from malt_ref.render.output.terminal import config_text
from malt_ref.support.errors import MaltError, counted
from malt_ref.teaching.checker.advice import best_move
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper
from malt_ref.teaching.debugger.views import closing


def why(d: Stepper, screen: Screen, last: bool = False) -> str:
    """Return text that explains the next move, or the previous move if `last` is set.

    With a model, it shows the classifier's evidence. With no model, it shows the oracle's reasons
    for both the previous move and the next one. At the end of the parse, it explains the closing
    step, if there is one and `last` is not set.
    """
    if not last and d.derivation.closing:
        return screen.page([*closing(d, screen), "`why last` explains the last move."], "why")
    if not d.guide:
        return screen.page(_oracle_reasons(d, screen), "why")
    position, step = _step_to_explain(d, last)
    decision = _decision(d, position, step)
    when = "next" if position == d.position else "last"
    if decision.move == step.move:
        lines = screen.captioned(when, f"{step.move}: {decision.reason}")
    else:
        lines = screen.captioned(when, f"{step.move}: {USER_MOVE}")
        lines += screen.captioned("model", f"{decision.move}: {decision.reason}")
    if d.reach and (best := best_move(d.reach, step.before, bool(d.in_reach(position)))):
        lines += screen.captioned("oracle", f"{best}: {best.reason(d.sentence)}")
    if decision.blocked:
        lines += screen.captioned("illegal", decision.blocked)
    return _with_comparisons(screen, lines, decision.comparisons, "why last" if last else "why")


def neighbour(d: Stepper, screen: Screen, number: int, last: bool = False) -> str:
    """Return text that shows which training sentence and step a k-NN neighbour came from.

    `number` is the neighbour's number in the output of `why`, counted from 1. Set `last` for a
    neighbour that voted on the previous move, and not on the next one.
    """
    decision = _decision(d, *_step_to_explain(d, last)) if d.guide else None
    if not (decision and (near := decision.neighbourhood)):
        cause = "this move was not chosen by a k-NN vote, so it has no neighbours to show"
        raise MaltError(f"{cause}; use `why` to see how it was chosen")
    if not 1 <= number <= len(near.members):
        raise MaltError(f"there is no neighbour {number}; choose from 1 to {len(near.members)}")
    member = near.members[number - 1]
    if origin := near.origin(member):
        c = origin.step.before
        lines = [f"neighbour {number}: training sentence {origin.sentence}, step {origin.position}"]
        lines += screen.sentence(c.sentence, "words")
        lines += config_text(c, screen.columns).splitlines()
        lines += screen.captioned(
            "oracle", f"{member.class_name}: {origin.step.move.reason(c.sentence)}"
        )
    else:
        lines = [f"neighbour {number}: {member.class_name}"]
        lines.append("This model did not record the training sentence; train it again to see it.")
    if (copies := member.copies) > 1:
        lines += screen.captioned("copies", f"this is the first of {copies:,} equal instances")
    command = f"neighbour {number} last" if last else f"neighbour {number}"
    return _with_comparisons(screen, lines, [near.voters.differences(member)], command)


def features(d: Stepper, screen: Screen) -> str:
    """Return a text table of the features and their values in the current configuration.

    If they do not all fit the screen, single features are shown before combined ones (such as A &
    B), and features whose word does not exist come last.
    """
    table = feature_table(d.feature_model, d.config)
    ranked = sorted(table.rows, key=lambda row: ("-" in str(row[1]).split(), "&" in str(row[0])))

    def answer(most: int | None) -> list[str]:
        if most is None or most >= len(ranked):
            return screen.table(table)
        more = f"… {counted(len(ranked) - most, 'more feature')}: `features all`"
        return [*screen.table(table._replace(rows=tuple(ranked[:most]))), more]

    return screen.page(screen.fit(answer), "features")


def _oracle_reasons(d: Stepper, screen: Screen) -> list[str]:
    """Return lines with the oracle's reasons for the previous move and the next move."""
    lines = []
    for when, step in ("last", d.steps[-1] if d.steps else None), ("next", d.next):
        if step:
            reason = step.move.reason(d.sentence) or "the oracle gives no reason"
            lines += screen.captioned(when, f"{step.move}: {reason}")
    if d.next and not d.on_path:
        lines.append(
            "The parse has left the static oracle's path; `lost` compares the legal moves."
        )
    return lines


def _step_to_explain(d: Stepper, last: bool) -> tuple[int, Step]:
    """Return the position and the step to explain: the next, or the previous if `last` is set.

    The position is the number of moves before the step. At the start or the end of the parse, only
    one of the two steps exists, and that one is returned.
    """
    if (coming := d.next) and not (last and d.steps):
        return d.position, coming
    if not d.steps:
        raise MaltError("the parse of this sentence has no moves, so there is nothing to explain")
    return d.position - 1, d.steps[-1]


def _decision(d: Stepper, position: int, step: Step) -> Decision:
    """Return the model's decision at this step, even if the user made a different move there."""
    assert d.evidence
    if step.move.rule[0] == USER_MOVE:
        step = d.step_from(step.before, position) or step
    return d.evidence.decision(step, position)


def _with_comparisons(
    screen: Screen, lines: list[str], comparisons: Sequence[Comparison], command: str
) -> str:
    """Return `lines` as text, followed by the tables that explain the classifier's decision.

    The tables are shortened to fit the screen. A last line then tells the user to type `command`
    followed by `all` to see every row.
    """

    def answer(most: int | None) -> list[str]:
        found, whole = list(lines), True
        for comparison in comparisons:
            found += screen.captioned(comparison.caption, comparison.claim)
            if comparison.terms:
                table = comparison.table(most)
                found += screen.table(table, indent=2)
                whole &= most is None or len(comparison.terms) <= max(most, comparison.least) + 1
        hints = [] if whole else [f"`{command} all` has every row"]
        if any(comparison.columns[:1] == ("neighbour",) for comparison in comparisons):
            hints.append(f"`neighbour 1{command[3:]}` shows where the first came from")
        return [*found, f"… {'; '.join(hints)}"] if hints else found

    return screen.page(screen.fit(answer), command)

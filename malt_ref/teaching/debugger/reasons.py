"""The debugger's answers to `why`, `neighbour` and `features`."""

from collections.abc import Sequence

from malt_ref.parser import Step
from malt_ref.render.content.history import YOURS
from malt_ref.render.evidence import Decision, feature_table
from malt_ref.render.evidence.comparison import Comparison
from malt_ref.render.output.terminal import config_text
from malt_ref.support.errors import MaltError, counted
from malt_ref.teaching.checker.advice import best_move
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper


def why(d: Stepper, screen: Screen, last: bool = False) -> str:
    if not d.guide:
        return screen.page(_oracle_reasons(d, screen), "why")
    position, step = _asked(d, last)
    decision = _decision(d, position, step)
    when = "next" if position == d.position else "last"
    if decision.move == step.move:
        lines = screen.captioned(when, f"{step.move}: {decision.reason}")
    else:
        lines = screen.captioned(when, f"{step.move}: {YOURS}")
        lines += screen.captioned("model", f"{decision.move}: {decision.reason}")
    if d.reach and (best := best_move(d.reach, step.before, bool(d.in_reach(position)))):
        lines += screen.captioned("oracle", f"{best}: {best.reason(d.sentence)}")
    if decision.blocked:
        lines += screen.captioned("illegal", decision.blocked)
    return _with_comparisons(screen, lines, decision.comparisons, "why" + " last" * last)


def neighbour(d: Stepper, screen: Screen, number: int, last: bool = False) -> str:
    """The training configuration behind one of the neighbours that `why` lists."""
    decision = _decision(d, *_asked(d, last)) if d.guide else None
    if not (decision and (near := decision.neighbourhood)):
        raise MaltError("no neighbours of a k-NN model vote on this move; `why` gives its reasons")
    if not 1 <= number <= len(near.members):
        raise MaltError(f"there is no neighbour {number}; choose from 1 to {len(near.members)}")
    member = near.members[number - 1]
    if origin := near.origin(member):
        c = origin.step.before
        lines = [f"neighbour {number}: training sentence {origin.sentence}, step {origin.position}"]
        lines += screen.sentence(c.sentence, "words")
        lines += config_text(c, screen.columns).splitlines()
        lines += screen.captioned("oracle", f"{member.move}: {origin.step.move.reason(c.sentence)}")
    else:
        lines = [f"neighbour {number}: {member.move}"]
        lines.append("This model does not say where it came from; train it again to see that.")
    if (copies := near.knn.memory.copies[member.row]) > 1:
        lines += screen.captioned("copies", f"this is the first of {copies:,} equal instances")
    command = f"neighbour {number}" + " last" * last
    return _with_comparisons(screen, lines, [near.differences(member)], command)


def features(d: Stepper, screen: Screen) -> str:
    """Where not all fit, simple features come before conjunctions, and those of no word last."""
    table = feature_table(d.feature_model, d.config)
    telling = sorted(table.rows, key=lambda row: ("-" in str(row[1]).split(), "&" in str(row[0])))

    def answer(most: int | None) -> list[str]:
        if most is None or most >= len(telling):
            return screen.table(table)
        more = f"… {counted(len(telling) - most, 'more feature')}: `features all`"
        return [*screen.table(table._replace(rows=tuple(telling[:most]))), more]

    return screen.page(screen.fit(answer), "features")


def _oracle_reasons(d: Stepper, screen: Screen) -> list[str]:
    lines = []
    for when, step in ("last", d.steps[-1] if d.steps else None), ("next", d.next):
        if step:
            reason = step.move.reason(d.sentence) or "the oracle gives no reason"
            lines += screen.captioned(when, f"{step.move}: {reason}")
    if d.next and not d.on_path:
        lines.append("This is off the static oracle's path; `lost` weighs each legal move.")
    return lines


def _asked(d: Stepper, last: bool) -> tuple[int, Step]:
    """The next step or the last, with the number of moves before it. At either end there is one."""
    if (coming := d.next) and not (last and d.steps):
        return d.position, coming
    if not d.steps:
        raise MaltError("this sentence takes no moves")
    return d.position - 1, d.steps[-1]


def _decision(d: Stepper, position: int, step: Step) -> Decision:
    """The model's own, even where the user overruled it."""
    assert d.evidence
    if step.move.rule[0] == YOURS:
        step = d.step_from(step.before, position) or step
    return d.evidence.decision(step, position)


def _with_comparisons(
    screen: Screen, lines: list[str], comparisons: Sequence[Comparison], command: str
) -> str:
    def answer(most: int | None) -> list[str]:
        found, whole = list(lines), True
        for comparison in comparisons:
            found += screen.captioned(comparison.caption, comparison.claim)
            if comparison.terms:
                table = comparison.table(most)
                found += screen.table(table, indent=2)
                whole &= most is None or len(comparison.terms) <= max(most, comparison.least) + 1
        hints = [f"`{command} all` has every row"] * (not whole)
        if any(comparison.columns[:1] == ("neighbour",) for comparison in comparisons):
            hints.append(f"`neighbour 1{command[3:]}` shows where the first came from")
        return [*found, f"… {'; '.join(hints)}"] if hints else found

    return screen.page(screen.fit(answer), command)

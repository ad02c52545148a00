"""The debugger's breakpoints: on a move, a label, a word, a step number or the first error."""

from contextlib import suppress
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.parser import Step
from malt_ref.reach.continuations import kinds_in_use
from malt_ref.support.errors import MaltError
from malt_ref.systems import Move, TransitionSystem
from malt_ref.teaching.checker.notation import read_moves

KINDS = ("move", "label", "word", "step", "error")


class Breakpoint(NamedTuple):
    """A condition on which the debugger stops, such as `label amod`: a `kind` and a `value`.

    `kind` is "move", "label", "word", "step" or "error".
    """

    kind: str
    value: str = ""
    nodes: tuple[int, ...] = ()  # for the kind `word`: the positions of the matching words

    def __str__(self) -> str:
        return f"{self.kind} {self.value}".strip()

    def matches(self, position: int, step: Step | None) -> bool:
        """Return whether the debugger should stop at this breakpoint now.

        `position` moves have been made. `step` is the next step, or None at the end of the parse.
        This does not handle `break error`, which needs the gold tree. `Stepper` tests that itself.
        """
        if self.kind == "step" or step is None:
            return str(self) == f"step {position}"
        if self.kind == "word":
            return not _involved(step).isdisjoint(self.nodes)
        move = Move.read(self.value) if self.kind == "move" else Move(step.move.kind, self.value)
        label = (step.move.label or "").casefold()
        return move.kind == step.move.kind and (move.label or label).casefold() == label


def _involved(step: Step) -> set[int]:
    """Return the words that a step joins with an arc, pops, or moves into or out of the buffer."""
    before, _, after = step
    popped = set(before.stack[-1:]) - set(after.stack)
    return {*(step.arc or ())[:2]} | (set(before.buffer) ^ set(after.buffer)) | popped


def read_breakpoint(text: str, system: TransitionSystem, sentence: Sentence) -> Breakpoint:
    """Read a breakpoint from text such as `word news`, `step 7` or `error`.

    If the text is only a value, such as `news`, it is tried as a step number, a move, a gold label
    and a word, in that order.
    """
    text = text.strip()
    kind, _, value = text.partition(" ")
    if text == "error":
        return Breakpoint("error")
    if kind in KINDS[:-1] and value:
        return _read(kind, value.strip(), system, sentence)
    labels = {label.casefold() for label in sentence.labels if label}
    is_label = text.casefold() in labels
    for kind in ("step", "move", "label", "word") if is_label else ("step", "move", "word"):
        with suppress(MaltError):
            return _read(kind, text, system, sentence)
    raise MaltError(
        f"{text!r} is not a step number, a move, or a gold label or word of this sentence; type, "
        "for example, `break move LA`, `break label amod`, `break word 2`, `break step 7` or "
        "`break error`"
    )


def _read(kind: str, value: str, system: TransitionSystem, sentence: Sentence) -> Breakpoint:
    """Return a breakpoint of the given kind. Raise `MaltError` if the value does not suit it."""
    if kind == "step":
        return Breakpoint(kind, str(whole_number(value)))
    if kind == "move":
        moves = read_moves(value, system, sentence.labels)
        if len(moves) != 1 or moves[0].kind not in kinds_in_use(system):
            kinds = ", ".join(kinds_in_use(system))
            raise MaltError(f"`break move` needs exactly one move; choose from {kinds}")
        return Breakpoint(kind, str(moves[0]))
    if kind == "label":
        return Breakpoint(kind, value)
    words = range(1, len(sentence) + 1)
    nodes = [k for k in (0, *words) if value in (str(k), sentence.name(k))]
    nodes = nodes or [k for k in words if sentence.word(k).form.casefold() == value.casefold()]
    if not nodes:
        remedy = f"give one of its words, or a position from 1 to {len(sentence)}"
        raise MaltError(f"there is no word {value!r} in the sentence; {remedy}")
    return Breakpoint(kind, " ".join(map(sentence.name, nodes)), tuple(nodes))


def whole_number(text: str) -> int:
    """Convert a command's argument to a whole number, or raise `MaltError`."""
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        found = f", not {text!r}" if text else ""
        raise MaltError(f"this command needs a whole number, such as 3{found}")
    return int(text)

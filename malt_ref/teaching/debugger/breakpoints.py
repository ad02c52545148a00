"""Where the debugger stops: before a move, a label or a word, at a step, or at the first error."""

from contextlib import suppress
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.parser import Step
from malt_ref.support.errors import MaltError
from malt_ref.systems import Move, TransitionSystem
from malt_ref.teaching.checker.notation import read_moves

KINDS = ("move", "label", "word", "step", "error")


class Breakpoint(NamedTuple):
    kind: str
    value: str = ""
    nodes: tuple[int, ...] = ()  # those of a word

    def __str__(self) -> str:
        return f"{self.kind} {self.value}".strip()

    def names(self, position: int, step: Step | None) -> bool:
        """Whether it names this position, or the step to come. The stepper looks for errors."""
        if self.kind == "step" or step is None:
            return str(self) == f"step {position}"
        if self.kind == "word":
            return not _involved(step).isdisjoint(self.nodes)
        move = Move.read(self.value) if self.kind == "move" else Move(step.move.kind, self.value)
        label = (step.move.label or "").casefold()
        return move.kind == step.move.kind and (move.label or label).casefold() == label


def _involved(step: Step) -> set[int]:
    """The words that a move joins, takes from the buffer or puts there, or pops."""
    before, _, after = step
    popped = set(before.stack[-1:]) - set(after.stack)
    return {*(step.arc or ())[:2]} | (set(before.buffer) ^ set(after.buffer)) | popped


def read_breakpoint(text: str, system: TransitionSystem, sentence: Sentence) -> Breakpoint:
    """`word news`, or only `news`: a bare value is a step, a move, a label or a word, in turn."""
    text = text.strip()
    kind, _, value = text.partition(" ")
    if text == "error":
        return Breakpoint("error")
    if kind in KINDS[:-1] and value:
        return _read(kind, value.strip(), system, sentence)
    labels = {label.casefold() for label in sentence.labels if label}
    for kind in "step", "move", *["label"] * (text.casefold() in labels), "word":
        with suppress(MaltError):
            return _read(kind, text, system, sentence)
    raise MaltError(
        f"{text!r} is no step, move, gold label or word here; say `break move LA`, "
        "`break label amod`, `break word 2`, `break step 7` or `break error`"
    )


def _read(kind: str, value: str, system: TransitionSystem, sentence: Sentence) -> Breakpoint:
    if kind == "step":
        return Breakpoint(kind, str(whole_number(value)))
    if kind == "move":
        moves = read_moves(value, system, sentence.labels)
        if len(moves) != 1 or moves[0].kind not in system.kinds:
            raise MaltError(f"break on one of the moves {', '.join(system.kinds)}")
        return Breakpoint(kind, str(moves[0]))
    if kind == "label":
        return Breakpoint(kind, value)
    words = range(1, len(sentence) + 1)
    nodes = [k for k in (0, *words) if value in (str(k), sentence.name(k))]
    nodes = nodes or [k for k in words if sentence.word(k).form.casefold() == value.casefold()]
    if not nodes:
        raise MaltError(f"there is no word {value!r}; give a form, or 1 to {len(sentence)}")
    return Breakpoint(kind, " ".join(map(sentence.name, nodes)), tuple(nodes))


def whole_number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise MaltError(f"that needs a whole number, such as 3{f', not {text!r}' * bool(text)}")
    return int(text)

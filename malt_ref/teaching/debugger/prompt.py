"""The debugger's prompt, in the manner of pdb. Each command's docstring is its help."""

import cmd
import inspect
import os
import re
import shutil
import sys
from contextlib import suppress
from difflib import get_close_matches
from typing import Any, TextIO

from malt_ref.render.terminal import arcs_text
from malt_ref.render.text import joined, shown
from malt_ref.render.transitions import transitions
from malt_ref.support.errors import IllegalMove, MaltError
from malt_ref.teaching.debugger import views
from malt_ref.teaching.debugger.breakpoints import KINDS, whole_number
from malt_ref.teaching.debugger.stepper import Stepper

COMMANDS = (
    "step", "back", "goto", "continue", "restart", "break", "clear",
    "why", "features", "lost", "tree", "table", "show", "help", "quit",
)  # fmt: skip
ALIASES = {
    "s": "step", "n": "step", "next": "step", "undo": "back", "c": "continue",
    "b": "break", "h": "help", "?": "help", "q": "quit", "exit": "quit",
}  # fmt: skip
COLOURS = {r"step \d+(:.*)?": "1", r"next {4}.*": "32", r"(error {3}|\*\*\* ).*": "31"}


class Prompt(cmd.Cmd):
    prompt = "(malt) "

    def __init__(
        self, debugger: Stepper, stdin: TextIO | None = None, stdout: TextIO | None = None
    ) -> None:
        super().__init__(stdin=stdin, stdout=stdout)
        self.debugger = debugger
        self.piped = not self.stdin.isatty()
        # A notebook has no terminal, but it does have `input`.
        self.piped &= stdin is not None or "ipykernel" not in sys.modules
        self.use_rawinput = stdin is None and not self.piped
        self.screen = self.stdout.isatty()
        wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.colour = self.screen and wanted

    @property
    def columns(self) -> int:
        return shutil.get_terminal_size().columns if self.screen else 80

    def run(self) -> None:
        self.say(views.opening(self.debugger))
        if not self.piped:
            self.say("Type `help` for the commands, or a move to make it yourself.")
        self.do_show("")
        while True:
            try:
                return self.cmdloop()
            except KeyboardInterrupt:  # as in pdb, this ends the command and not the session
                if self.piped:
                    raise
                self.say("")

    def say(self, text: str) -> None:
        for line in text.split("\n"):
            code = next((c for part, c in COLOURS.items() if re.fullmatch(part, line)), None)
            print(f"\033[{code}m{line}\033[0m" if code and self.colour else line, file=self.stdout)

    def preloop(self) -> None:
        if self.use_rawinput:
            with suppress(ImportError):
                import readline

                readline.set_completer_delims(" ")  # so that LA+nmod:poss is one word

    def precmd(self, line: str) -> str:
        if self.piped or line == "EOF":  # echo, so that the output reads as a transcript
            print("" if line == "EOF" else shown(line), file=self.stdout)
        return line

    def onecmd(self, line: str) -> bool:
        line = " ".join(line.lstrip("\ufeff").split()) or self.lastcmd
        if not line or line.startswith("#"):
            return False
        self.lastcmd = line
        word, _, rest = line.partition(" ")
        name = "quit" if line == "EOF" else ALIASES.get(word, word.lower())  # S is a shift
        try:
            if name in COMMANDS:
                return bool(getattr(self, f"do_{name}")(rest))
            self.default(line)
        except MaltError as error:
            self.say(f"*** {shown(error.cause)}")
        return False

    def default(self, line: str) -> None:
        try:
            self.debugger.move(line)
        except IllegalMove:
            raise
        except MaltError as error:
            close = get_close_matches(line.split()[0].lower(), COMMANDS, 1, 0.7)
            if close and " as move 1;" in error.cause and "?" not in error.cause:
                raise MaltError(
                    f"there is no command {line.split()[0]!r}; is it {close[0]}?"
                ) from None
            raise MaltError(f"{error.cause} (`help` lists the commands)") from None
        self.do_show("")

    def do_step(self, rest: str) -> None:
        """step [N]: make the next move, or N of them"""
        for _ in range(whole_number(rest or "1")):
            if not self.debugger.next:
                raise MaltError("the parse has ended; `back` or `restart` goes back")
            self.debugger.step()
            self.do_show("")
            if not self.debugger.next:
                break

    def do_back(self, rest: str) -> None:
        """back [N]: take back the last move, or N of them"""
        count = whole_number(rest or "1")
        if not self.debugger.position:
            raise MaltError("no move has been made yet")
        self.debugger.back(count)
        self.do_show("")

    def do_goto(self, rest: str) -> None:
        """goto N: go back or on to step N"""
        self.debugger.goto(whole_number(rest))
        self.do_show("")

    def do_continue(self, rest: str) -> None:
        """continue: go on to a breakpoint, or to the end"""
        _choose(rest)
        if point := self.debugger.run().stopped_by:
            self.say(joined([f"Breakpoint {self.debugger.breakpoints.index(point) + 1}: {point}"]))
        self.do_show("")

    def do_restart(self, rest: str) -> None:
        """restart: go back to the start, and keep the breakpoints"""
        _choose(rest)
        self.do_goto("0")

    def do_break(self, rest: str) -> None:
        """break [WHAT]: add a breakpoint, or list them

        break LA            before that move, with any label; or break LA+amod
        break label amod    before any move with that label
        break word news     before a move that shifts, pops or joins the word; or break word 2
        break step 7        when 7 moves are made
        break error         before the first move that departs from the gold tree
        """
        added = self.debugger.break_on(rest) if rest else None
        numbered = enumerate(self.debugger.breakpoints, 1)
        lines = [f"Breakpoint {k}: {point}" for k, point in numbered if added in (None, point)]
        self.say(joined(lines) or "There are no breakpoints; see `help break`.")

    def do_clear(self, rest: str) -> None:
        """clear [N]: remove breakpoint N, or all"""
        points = self.debugger.breakpoints
        if not rest:
            points.clear()
        elif 1 <= whole_number(rest) <= len(points):
            del points[int(rest) - 1]
        else:
            raise MaltError(f"there is no breakpoint {rest}; `break` lists them")
        self.do_break("")

    def do_why(self, rest: str) -> None:
        """why [last]: the reasons for the last move and the next

        With a model, also its ranking and evidence for the next move, or for the last.
        """
        self.say(views.why(self.debugger, last=_choose(rest, "last", "next") == "last"))

    def do_features(self, rest: str) -> None:
        """features: each feature, the word that it addresses, and its value"""
        _choose(rest)
        self.say(views.features(self.debugger))

    def do_lost(self, rest: str) -> None:
        """lost: the gold arcs out of reach, and what each legal move would lose"""
        _choose(rest)
        self.say(views.lost(self.debugger))

    def do_tree(self, rest: str) -> None:
        """tree [gold]: draw the arcs so far, or the gold tree"""
        d = self.debugger
        if _choose(rest, "gold"):
            self.say(arcs_text(d.require_gold().gold, columns=self.columns))
        else:
            self.say(arcs_text(d.config, d.gold, self.columns))

    def do_table(self, rest: str) -> None:
        """table: the transition table so far"""
        _choose(rest)
        self.say(transitions(self.debugger.derivation))

    def do_show(self, rest: str) -> None:
        """show: the present step again"""
        _choose(rest)
        self.say(views.position(self.debugger, self.columns))

    def do_help(self, rest: str) -> None:
        """help [COMMAND]: this list, or more about one command"""
        helps = {name: inspect.getdoc(getattr(self, f"do_{name}")) or name for name in COMMANDS}
        if rest:
            return self.say(helps[_choose(ALIASES.get(rest, rest), *COMMANDS)])
        for text in helps.values():
            usage, _, job = text.split("\n")[0].partition(": ")
            self.say(f"{usage:16}{job}")
        self.say(f"{' '.join(self.debugger.system.kinds):15} make a move yourself, as in LA+amod")
        self.say("An empty line repeats. s, c, b, h and q are short for step, continue, break, …")

    def do_quit(self, rest: str) -> bool:
        """quit: leave; so does the end of the input"""
        return True

    def complete(self, text: str, state: int) -> Any:
        """A word that is certain gets the space after it, as in a shell."""
        word = super().complete(text, state)
        return f"{word} " if word and len(self.completion_matches or ()) == 1 else word

    def completenames(self, text: str, *_: Any) -> list[str]:
        labels = self._labels() if "+" in text else []
        kinds = self.debugger.system.kinds
        moves = [*kinds, *(f"{kind}+{label}" for kind in kinds for label in labels)]
        return [word for word in (*COMMANDS, *moves) if word.lower().startswith(text.lower())]

    def completedefault(self, *arguments: Any) -> list[str]:
        text, line, start, _ = arguments
        first, *rest = line[:start].split()
        forms = [word.form for word in self.debugger.sentence]
        words = {
            "break": [*KINDS, *self.debugger.system.kinds],
            "break move": self.debugger.system.kinds,
            "break label": self._labels(),
            "break word": forms,
            "tree": ["gold"],
            "why": ["last"],
        }.get(" ".join([ALIASES.get(first, first), *rest]), ())
        return sorted({word for word in words if word.startswith(text)})

    def complete_help(self, text: str, *_: Any) -> list[str]:
        return [name for name in COMMANDS if name.startswith(text)]

    def _labels(self) -> list[str]:
        return sorted(set(filter(None, (self.debugger.gold or self.debugger.sentence).labels)))


def _choose(word: str, *allowed: str) -> str:
    """A command's one optional argument."""
    if word and word not in allowed:
        remedy = f"choose from {', '.join(allowed)}" if allowed else "leave it out"
        raise MaltError(f"this command does not take {word!r}; {remedy}")
    return word

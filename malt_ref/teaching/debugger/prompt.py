"""The debugger's command prompt, which works like pdb's.

The docstring of each `do_` method is the help text that the user sees.
"""

import cmd
import inspect
import os
import re
import sys
from contextlib import suppress
from difflib import get_close_matches
from typing import Any, TextIO

from malt_ref.reach.continuations import kinds_in_use
from malt_ref.render.text import shown
from malt_ref.support.errors import IllegalMove, MaltError
from malt_ref.teaching.debugger import reasons, views
from malt_ref.teaching.debugger.breakpoints import KINDS, whole_number
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper

COMMANDS = (
    "step", "back", "goto", "continue", "restart", "break", "clear",
    "why", "neighbour", "features", "lost", "tree", "table", "show", "help", "quit",
)  # fmt: skip
ALIASES = {
    "s": "step", "n": "step", "next": "step", "undo": "back", "c": "continue",
    "neighbor": "neighbour", "b": "break", "h": "help", "?": "help", "q": "quit", "exit": "quit",
}  # fmt: skip
LONG = ("why", "neighbour", "features", "lost", "tree", "table", "show")  # these accept `all`
SYNONYMS = {  # for each command, other words that users may try; errors suggest the command
    "show": "stack buffer context arcs config configuration state where print p list ls legal",
    "back": "prev previous u up rewind",
    "continue": "run go play finish end",
    "restart": "reset start first begin",
    "goto": "jump j",
    "why": "explain score scores reason oracle hint weights beam neighbours neighbors",
    "lost": "cost costs errors",
    "tree": "draw gold graph",
    "table": "history moves trace bt log transitions derivation",
    "clear": "delete",
}
COLOURS = {  # ANSI codes by line pattern; an indented line keeps the colour of the line above
    r"(step|neighbour) \d+(:.*)?|  total  .*": "1",
    r"(next|last|model) {3}.*": "32",
    r"oracle {2}.*": "36",
    r"illegal .*": "33",
    r"(error {3}|\*\*\* ).*": "31",
    r"… .*": "2",
}


class Prompt(cmd.Cmd):
    """Reads commands from a terminal or a pipe, runs them on a `Stepper`, and prints the output."""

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
        wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.colour = self.stdout.isatty() and wanted
        self.screen = Screen.now()

    def run(self) -> None:
        """Show the sentence, then read and run commands until the user quits."""
        self.say(views.opening(self.debugger, self.screen))
        if not self.piped:
            self.say_wrapped("Type `help` for the commands, or a move to make it yourself.")
        self.do_show("")
        while True:
            try:
                return self.cmdloop()
            except KeyboardInterrupt:  # as in pdb, this ends the command and not the session
                if self.piped:
                    raise
                self.say("")

    def say(self, text: str) -> None:
        """Print text that already fits the screen, in colour if the terminal allows it."""
        code = None
        for line in text.split("\n"):
            own = next((c for part, c in COLOURS.items() if re.fullmatch(part, line)), None)
            code = own or (code if line.startswith(" ") else None)
            print(f"\033[{code}m{line}\033[0m" if code and self.colour else line, file=self.stdout)

    def say_wrapped(self, *lines: str) -> None:
        """Wrap the lines to the width of the screen, and print them."""
        self.say(self.screen._replace(lines=None).page(lines))

    def preloop(self) -> None:
        if self.use_rawinput:
            with suppress(ImportError):
                import readline

                readline.set_completer_delims(" ")  # so that LA+nmod:poss is one word
                if "libedit" in (readline.__doc__ or ""):  # as on macOS; `cmd` binds Tab for GNU's
                    readline.parse_and_bind("bind ^I rl_complete")

    def precmd(self, line: str) -> str:
        if self.piped or line == "EOF":  # echo, so that the output reads as a transcript
            print("" if line == "EOF" else shown(line), file=self.stdout)
        return line

    def onecmd(self, line: str) -> bool:
        """Run one line of input, and return True to quit. An empty line repeats the last one."""
        line = " ".join(line.lstrip("\ufeff").split()) or self.lastcmd
        if not line or line.startswith("#"):
            return False
        self.lastcmd = line
        word, _, rest = line.partition(" ")
        name = "quit" if line == "EOF" else ALIASES.get(word, word.lower())  # capital S is SH
        full = name in LONG and "all" in rest.split()
        rest = " ".join(word for word in rest.split() if word != "all") if full else rest
        self.screen = Screen.now(full)
        try:
            if name in COMMANDS:
                return bool(getattr(self, f"do_{name}")(rest))
            self.default(line)
        except MaltError as error:
            self.say_wrapped(f"*** {error.cause}")
        return False

    def default(self, line: str) -> None:
        """Handle a line that is not a command, by reading it as moves and making them.

        If the line is not moves either, raise `MaltError`, which may suggest a command.
        """
        try:
            self.debugger.move(line)
        except IllegalMove:
            raise
        except MaltError as error:
            word = line.split()[0]
            if " as move 1;" in error.cause and (
                intended := _intended_command(word.lower(), error)
            ):
                raise MaltError(f"there is no command {word!r}; did you mean {intended}?") from None
            raise MaltError(f"{error.cause} (`help` lists the commands)") from None
        self.do_show("")

    def do_step(self, rest: str) -> None:
        """step [N]: make the next move, or the next N moves"""
        count = whole_number(rest or "1")
        if not self.debugger.next:
            raise MaltError(
                "the parse has ended, so there is no next move; use `back` or `restart`"
            )
        self.debugger.step(count)
        self.do_show("")

    def do_back(self, rest: str) -> None:
        """back [N]: undo the last move, or the last N moves"""
        count = whole_number(rest or "1")
        if not self.debugger.position:
            raise MaltError("no move has been made yet, so there is nothing to undo")
        self.debugger.back(count)
        self.do_show("")

    def do_goto(self, rest: str) -> None:
        """goto N: go back or forward to step N"""
        self.debugger.goto(whole_number(rest))
        self.do_show("")

    def do_continue(self, rest: str) -> None:
        """continue: make moves until a breakpoint, or the end of the parse"""
        _check_argument(rest)
        if point := self.debugger.run().stopped_by:
            self.say_wrapped(f"Breakpoint {self.debugger.breakpoints.index(point) + 1}: {point}")
        self.do_show("")

    def do_restart(self, rest: str) -> None:
        """restart: go back to the start, and keep the breakpoints"""
        _check_argument(rest)
        self.do_goto("0")

    def do_break(self, rest: str) -> None:
        """break [WHAT]: add a breakpoint, or list them

        break LA            before that move, with any label
        break LA+amod       before that move, only with that label
        break label amod    before any move with that label
        break word news     before a move that shifts, pops or joins that word
        break word 2        the same, for the second word of the sentence
        break step 7        after 7 moves
        break error         before the first move that is wrong for the gold tree
        """
        added = self.debugger.break_on(rest) if rest else None
        numbered = enumerate(self.debugger.breakpoints, 1)
        lines = [f"Breakpoint {k}: {point}" for k, point in numbered if added in (None, point)]
        self.say_wrapped(*lines or ["There are no breakpoints; see `help break`."])

    def do_clear(self, rest: str) -> None:
        """clear [N]: remove breakpoint N, or all breakpoints"""
        points = self.debugger.breakpoints
        if not rest:
            points.clear()
        elif 1 <= whole_number(rest) <= len(points):
            del points[int(rest) - 1]
        else:
            raise MaltError(f"there is no breakpoint {rest}; `break` lists them")
        self.do_break("")

    def do_why(self, rest: str) -> None:
        """why [last]: explain the next move, or the previous one

        With a model, compare the move with the runner-up (the next best legal move).
        """
        self.say(
            reasons.why(self.debugger, self.screen, _check_argument(rest, "last", "next") == "last")
        )

    def do_neighbour(self, rest: str) -> None:
        """neighbour N: show which training step k-NN neighbour N came from

        N is the neighbour's number in the table that `why` prints.
        Use `neighbour N last` for a neighbour that `why last` lists.
        """
        number, _, when = rest.partition(" ")
        last = _check_argument(when, "last", "next") == "last"
        self.say(reasons.neighbour(self.debugger, self.screen, whole_number(number or "1"), last))

    def do_features(self, rest: str) -> None:
        """features: list each feature, the word that it reads, and its value"""
        _check_argument(rest)
        self.say(reasons.features(self.debugger, self.screen))

    def do_lost(self, rest: str) -> None:
        """lost: list the lost gold arcs, and what each move would lose

        A gold arc is lost when no later moves can build it.
        """
        _check_argument(rest)
        self.say(views.lost(self.debugger, self.screen))

    def do_tree(self, rest: str) -> None:
        """tree [gold]: draw the arcs so far, or the gold tree"""
        self.say(views.tree(self.debugger, self.screen, bool(_check_argument(rest, "gold"))))

    def do_table(self, rest: str) -> None:
        """table: show the transition table so far; × marks a wrong arc"""
        _check_argument(rest)
        self.say(views.table(self.debugger, self.screen))

    def do_show(self, rest: str) -> None:
        """show: print the stack, the buffer and the arcs"""
        _check_argument(rest)
        self.say(views.position(self.debugger, self.screen))

    def do_help(self, rest: str) -> None:
        """help [COMMAND]: list the commands, or explain one of them"""
        helps = {name: inspect.getdoc(getattr(self, f"do_{name}")) or name for name in COMMANDS}
        if rest:
            return self.say_wrapped(
                *helps[_check_argument(ALIASES.get(rest, rest), *COMMANDS)].split("\n")
            )
        for text in helps.values():
            usage, _, job = text.split("\n")[0].partition(": ")
            self.say_wrapped(f"{usage:16}{job}")
        kinds = " ".join(kinds_in_use(self.debugger.system))
        self.say_wrapped(
            f"{kinds:15} make a move yourself, as in LA+amod",
            "Output is cut to fit the screen; add `all` for the rest, as in `why all`.",
            "An empty line repeats the last command.",
            "s, c, b, h and q are short for step, continue, break, help and quit.",
        )

    def do_quit(self, rest: str) -> bool:
        """quit: leave the debugger; end of file (Ctrl-D) does the same"""
        return True

    def complete(self, text: str, state: int) -> Any:
        """Return a tab completion. If it is the only one, add a space after it, as a shell does."""
        word = super().complete(text, state)
        return f"{word} " if word and len(self.completion_matches or ()) == 1 else word

    def completenames(self, text: str, *_: Any) -> list[str]:
        """Return the commands and moves that start with `text`, for tab completion."""
        labels = self._labels() if "+" in text else []
        kinds = kinds_in_use(self.debugger.system)
        moves = [*kinds, *(f"{kind}+{label}" for kind in kinds for label in labels)]
        return [word for word in (*COMMANDS, *moves) if word.lower().startswith(text.lower())]

    def completedefault(self, *arguments: Any) -> list[str]:
        """Return the tab completions for the argument of a command."""
        text, line, start, _ = arguments
        first, *rest = line[:start].split()
        forms = [word.form for word in self.debugger.sentence]
        words = {
            "break": [*KINDS, *kinds_in_use(self.debugger.system)],
            "break move": kinds_in_use(self.debugger.system),
            "break label": self._labels(),
            "break word": forms,
            "tree": ["gold", "all"],
            "why": ["last", "all"],
        }.get(" ".join([ALIASES.get(first, first), *rest]), ["all"] if first in LONG else [])
        return sorted({word for word in words if word.startswith(text)})

    def complete_help(self, text: str, *_: Any) -> list[str]:
        return [name for name in COMMANDS if name.startswith(text)]

    def _labels(self) -> list[str]:
        return sorted(set(filter(None, (self.debugger.gold or self.debugger.sentence).labels)))


def _intended_command(word: str, error: MaltError) -> str | None:
    """Return the command that the user probably intended by an unknown word, or None.

    If `error` already suggests a move, only an exact match with a command or a synonym counts.
    """
    known = {guess: name for name, guesses in SYNONYMS.items() for guess in guesses.split()}
    known |= {name: name for name in COMMANDS}
    close = [word] if word in known else get_close_matches(word, known, 1, 0.7)
    return known[close[0]] if close and (word in known or "?" not in error.cause) else None


def _check_argument(word: str, *allowed: str) -> str:
    """Return a command's argument if it is empty or allowed. Otherwise raise `MaltError`."""
    if word and word not in allowed:
        remedy = f"choose from {', '.join(allowed)}" if allowed else "leave it out"
        raise MaltError(f"this command does not take {word!r}; {remedy}")
    return word

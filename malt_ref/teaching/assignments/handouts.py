"""The files that a student is given: a brief (the task description) and a starter file.

The files in `tutorials/assignments` are written for arc-eager. Here the sections "The system" and
"Examples" of a brief, and the command that checks a solution, are generated again for the
transition system that the teacher chose.
"""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from malt_ref.render.tables import table_markdown
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import shipped
from malt_ref.systems import SYSTEMS, Move, TransitionSystem
from malt_ref.teaching.assignments import NAMES, WITH_SYSTEM, named, oracle
from malt_ref.teaching.assignments.cases import GradingOptions, pairs
from malt_ref.teaching.assignments.recorded import record
from malt_ref.teaching.assignments.transitions import config_text, parts_of
from malt_ref.teaching.definitions import definitions, start


def write_starters(name: str, folder: str, options: GradingOptions) -> list[Path]:
    """Write the brief and the starter file of one assignment, or of "all", and return their paths.

    If a file already exists with different content, raise an error and write nothing.
    """
    if folder.endswith(".py") or Path(folder).is_file():
        raise MaltError(
            f"--starter takes a folder, but {folder} is the name of a file; name a folder, or put "
            "nothing after --starter to use the current folder"
        )
    chosen = NAMES if name == "all" else [named(name)]
    texts = {Path(folder, file): text for each in chosen for file, text in handout(each, options)}
    for path, text in texts.items():
        if path.exists() and path.read_bytes() != text.encode():
            cause = "this file already exists and may hold your work, so nothing was written"
            remedy = "move the file, or name another folder after --starter"
            raise MaltError(f"{cause}; {remedy}", Place(str(path)))
    Path(folder).mkdir(parents=True, exist_ok=True)
    for path, text in texts.items():
        with atomic.writing(path) as output:
            output.write(text)
    return list(texts)


def handout(name: str, options: GradingOptions) -> Iterator[tuple[str, str]]:
    """Yield (file name, text) for each file that a student gets for an assignment.

    These are the task description, and the starter file for the student to complete. A transition
    system that is not built in also gets a JSON file that lists its moves.
    """
    command = f"malt-ref check {name} {name}.py"
    for file in f"{name}.md", f"{name}.py":
        text = (shipped("tutorials/assignments") / file).read_text(encoding="utf-8")
        if name in WITH_SYSTEM:
            text = text.replace(command, command + flags(options.system))
            text = _replace_section(text, "The system", _system_section(options))
            text = _replace_section(
                text, "Examples", "\n".join(["```text", *_examples(name, options), "```"])
            )
        yield file, text
    if name in WITH_SYSTEM and not _is_built_in(options.system):
        yield _recording_name(options.system), record(options.system)


def flags(system: TransitionSystem) -> str:
    """Return the command-line flags that select this system, or "" for the default system."""
    if not _is_built_in(system):
        return f" --system {_recording_name(system)}"
    system_flag = f" --system {system.name}" if system.name != "arc-eager" else ""
    root_flag = f" --root {system.root}" if system.root != "stack" else ""
    return system_flag + root_flag


def forgotten_flags(path: str, system: TransitionSystem) -> str | None:
    """Return the --system and --root flags that the student probably forgot to give, or None.

    The student's file at `path` quotes the `malt-ref check` command to run. If that command has
    flags but `system` is the default system, the student probably forgot them.
    """
    found = re.search(rb"malt-ref check \w+ \w+\.py (--[ -~]+)", Path(path).read_bytes())
    return found[1].decode() if found and not flags(system) else None


def _is_built_in(system: TransitionSystem) -> bool:
    return type(system) is SYSTEMS.get(system.name)


def _recording_name(system: TransitionSystem) -> str:
    """Return the name of the JSON file that gives students the moves of this transition system."""
    return (re.sub(r"\W+", "-", system.name).strip("-") or "system") + ".json"


def _replace_section(text: str, heading: str, body: str) -> str:
    """Return the Markdown text with the body of the section `heading` replaced by `body`."""
    return re.sub(rf"(?ms)^(## {heading}\n\n).*?(?=\n\n## )", lambda old: old[1] + body, text)


def _system_section(options: GradingOptions) -> str:
    """Return the Markdown for a brief's section "The system", which defines the moves."""
    introduction, table, description = definitions(options.system)
    introduction += f" Each move is a string: {', '.join(map(repr, options.kinds))}."
    if options.system.projective:
        introduction += " Every gold tree is projective."
    parts = [textwrap.fill(introduction, 100, break_on_hyphens=False), table_markdown(table)]
    if description:
        parts.append(textwrap.indent(description, "    "))
    return "\n\n".join(parts)


def _examples(name: str, options: GradingOptions) -> Iterator[str]:
    """Yield the lines of a brief's section "Examples": calls with their correct results."""
    system = options.system
    if name == "transitions":
        yield f"initial(2)    is {config_text(start(system, 2))}"
    # Prefer a tree with both a left arc and a right arc, since it makes the best example.
    reach = min(oracle.derivable(options), key=lambda r: r.gold.heads != (None, 2, 0, 2))
    steps, gold = reach.plan(start(system, len(reach.gold))), list(reach.gold.heads)
    c, move, after = next((step for step in steps if step.arc), steps[0])
    here = ", ".join(map(repr, parts_of(c).values()))
    if name == "transitions":
        moves = [step.move.kind for step in steps]
        yield f"apply({move.kind!r}, {here})    is {config_text(after)}"
        yield f"run({len(reach.gold)}, {moves})    is {pairs(steps[-1].after.arcs)}"
        return
    yield f"oracle({here}, {gold})    is {oracle.right_moves(reach, c)}"
    for kind in system.legal(c):
        lost = reach.lost(system.effect(c, Move(kind)))
        yield f"cost({kind!r}, {here}, {gold})    is {len(lost)}: {oracle.loss_text(kind, lost)}"

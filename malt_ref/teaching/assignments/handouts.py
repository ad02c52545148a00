"""The files that a student is given: a brief (the task description) and a starter file.

The files in `tutorials/assignments` are written for arc-eager. Here the sections "The system" and
"Examples" of a brief, and the command that checks a solution, are generated again for the
transition system that the teacher chose.
"""

import re
import textwrap
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from malt_ref.render.tables import table_markdown
from malt_ref.support import atomic, shell, textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import shipped
from malt_ref.systems import SYSTEMS, Move, TransitionSystem
from malt_ref.teaching.assignments import WITH_SYSTEM, oracle
from malt_ref.teaching.assignments.cases import GradingOptions, pairs
from malt_ref.teaching.assignments.catalogue import Location, is_handed_out
from malt_ref.teaching.assignments.folder import BRIEF, CASES, SOLUTION, make_cases, name_of
from malt_ref.teaching.assignments.recorded import record
from malt_ref.teaching.assignments.starter import make_starter
from malt_ref.teaching.assignments.transitions import config_text, parts_of
from malt_ref.teaching.definitions import definitions, start

CHECK_SECTION = """
## Check your work

Write your functions in the file `{name}.py`. It must not import `malt_ref`.

```shell
{command}
```
"""


class Handout(NamedTuple):
    """What a student gets for one assignment. `data` has any other files, by their paths."""

    name: str
    brief: str
    starter: str
    data: dict[str, bytes]

    def files(self) -> dict[str, bytes]:
        texts = {f"{self.name}.md": self.brief, f"{self.name}.py": self.starter}
        return {file: text.encode() for file, text in texts.items()} | self.data


def write_handouts(handouts: Iterable[Handout], folder: str) -> list[Path]:
    """Write the handouts' files into a folder, and return their paths.

    If a file already exists with different content, raise an error and write nothing.
    """
    if folder.endswith(".py") or Path(folder).is_file():
        raise MaltError(
            f"--starter takes a folder, but {folder} is the name of a file; name a folder, or put "
            "nothing after --starter to use the current folder"
        )
    if Path(folder, SOLUTION).exists() and Path(folder, CASES).exists():
        cause = f"this folder has the {SOLUTION} that students must not get"
        raise MaltError(f"{cause}; name another folder after --starter", Place(folder))
    files = {Path(folder, file): data for each in handouts for file, data in each.files().items()}
    for path, content in files.items():
        if path.exists() and path.read_bytes() != content:
            cause = "this file already exists and may hold your work, so nothing was written"
            remedy = "move the file, or name another folder after --starter"
            raise MaltError(f"{cause}; {remedy}", Place(str(path)))
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic.writing_bytes(path) as output:
            output.write(content)
    return list(files)


def handout(where: Location, options: GradingOptions) -> Handout:
    """Return the handout of an assignment.

    A transition system that is not built in adds a JSON file that lists its moves.
    """
    if isinstance(where, Path):
        return _folder_handout(where)
    home, system = shipped("tutorials/assignments"), options.system
    brief, starter = (
        (home / f"{where}{end}").read_text(encoding="utf-8") for end in (".md", ".py")
    )
    if where not in WITH_SYSTEM:
        return Handout(where, brief, starter, {})
    command = f"malt-ref check {where} {where}.py"
    brief, starter = (text.replace(command, command + flags(system)) for text in (brief, starter))
    brief = _replace_section(brief, "The system", _system_section(options))
    examples = "\n".join(["```text", *_examples(where, options), "```"])
    data = {} if _is_built_in(system) else {_recording_name(system): record(system).encode()}
    return Handout(where, _replace_section(brief, "Examples", examples), starter, data)


def _folder_handout(folder: Path) -> Handout:
    """Return the handout of an assignment's folder. Unless it is built in, it has test cases."""
    if is_handed_out(folder):
        cause = "this folder has only the public test cases, and not the assignment's own files"
        raise MaltError(f"{cause}; name the folder that has {CASES}", Place(str(folder)))
    name, data = name_of(folder), {}
    cases = name
    if folder.parent != shipped("tutorials/assignments"):
        cases = f"{name}-cases"
        data = make_cases(folder, seed=None).files(cases)
    command = " ".join(map(shell.quoted, ["malt-ref", "check", cases, f"{name}.py"]))
    brief = "\n".join(textio.lines(folder / BRIEF)).rstrip() + "\n"
    if command not in brief:
        brief += CHECK_SECTION.format(name=name, command=command)
    return Handout(name, brief, make_starter(folder / SOLUTION, command), data)


def flags(system: TransitionSystem) -> str:
    """Return the command-line flags that select this system, or "" for the default system."""
    if not _is_built_in(system):
        return f" --system {_recording_name(system)}"
    system_flag = f" --system {system.name}" if system.name != "arc-eager" else ""
    root_flag = f" --root {system.root}" if system.root != "stack" else ""
    return system_flag + root_flag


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

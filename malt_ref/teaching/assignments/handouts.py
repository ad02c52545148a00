"""What a student is given: a brief and a starter, fitted to the system that the teacher chose.

The files in `tutorials/assignments` are those for arc-eager. Two sections of a brief, and the
command that checks it, are written anew from the system.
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
from malt_ref.teaching.assignments.transitions import parts_of, spelt
from malt_ref.teaching.definitions import definitions, start


def write_starters(name: str, folder: str, terms: GradingOptions) -> list[Path]:
    """Write the handout of an assignment, or of "all". No work is overwritten."""
    if folder.endswith(".py") or Path(folder).is_file():
        raise MaltError(f"--starter takes a folder, not the file {folder}; leave that name out")
    chosen = NAMES if name == "all" else [named(name)]
    texts = {Path(folder, file): text for each in chosen for file, text in handout(each, terms)}
    for path, text in texts.items():
        if path.exists() and path.read_bytes() != text.encode():
            remedy = "move it away, or name another folder after --starter"
            raise MaltError(f"this file may hold your work; {remedy}", Place(str(path)))
    Path(folder).mkdir(parents=True, exist_ok=True)
    for path, text in texts.items():
        with atomic.writing(path) as output:
            output.write(text)
    return list(texts)


def handout(name: str, terms: GradingOptions) -> Iterator[tuple[str, str]]:
    """The name and the text of each file."""
    command = f"malt-ref check {name} {name}.py"
    for file in f"{name}.md", f"{name}.py":
        text = (shipped("tutorials/assignments") / file).read_text(encoding="utf-8")
        if name in WITH_SYSTEM:
            text = text.replace(command, command + flags(terms.system))
            text = _put(text, "The system", _system(terms))
            text = _put(text, "Examples", "\n".join(["```text", *_examples(name, terms), "```"]))
        yield file, text
    if name in WITH_SYSTEM and not _is_built_in(terms.system):
        yield _table_name(terms.system), record(terms.system)


def flags(system: TransitionSystem) -> str:
    """Those that a student must give."""
    if not _is_built_in(system):
        return f" --system {_table_name(system)}"
    chosen = f" --system {system.name}" * (system.name != "arc-eager")
    return chosen + f" --root {system.root}" * (system.root != "stack")


def other_system(path: str, system: TransitionSystem) -> str | None:
    """The flags in a starter's own command, if the student seems to have left them out."""
    found = re.search(rb"malt-ref check \w+ \w+\.py (--[ -~]+)", Path(path).read_bytes())
    return found[1].decode() if found and not flags(system) else None


def _is_built_in(system: TransitionSystem) -> bool:
    return type(system) is SYSTEMS.get(system.name)


def _table_name(system: TransitionSystem) -> str:
    return (re.sub(r"\W+", "-", system.name).strip("-") or "system") + ".json"


def _put(text: str, heading: str, body: str) -> str:
    return re.sub(rf"(?ms)^(## {heading}\n\n).*?(?=\n\n## )", lambda old: old[1] + body, text)


def _system(terms: GradingOptions) -> str:
    said, table, account = definitions(terms.system)
    said += f" Each move is a string: {', '.join(map(repr, terms.kinds))}."
    said += " Every gold tree is projective." * terms.system.projective
    parts = [textwrap.fill(said, 100, break_on_hyphens=False), table_markdown(table)]
    return "\n\n".join([*parts, *[textwrap.indent(account, "    ")] * bool(account)])


def _examples(name: str, terms: GradingOptions) -> Iterator[str]:
    system = terms.system
    if name == "transitions":
        yield f"initial(2)    is {spelt(start(system, 2))}"
    # A tree with arcs in both directions shows most.
    reach = min(oracle.derivable(terms), key=lambda r: r.gold.heads != (None, 2, 0, 2))
    steps, gold = reach.plan(start(system, len(reach.gold))), list(reach.gold.heads)
    c, move, after = next((step for step in steps if step.arc), steps[0])
    here = ", ".join(map(repr, parts_of(c).values()))
    if name == "transitions":
        moves = [step.move.kind for step in steps]
        yield f"apply({move.kind!r}, {here})    is {spelt(after)}"
        yield f"run({len(reach.gold)}, {moves})    is {pairs(steps[-1].after.arcs)}"
        return
    yield f"oracle({here}, {gold})    is {oracle.right_moves(reach, c)}"
    for kind in system.legal(c):
        lost = reach.lost(system.effect(c, Move(kind)))
        yield f"cost({kind!r}, {here}, {gold})    is {len(lost)}: {oracle.loses(kind, lost)}"

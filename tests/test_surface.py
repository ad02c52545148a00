"""The public names, signatures and flags are promises: surface.txt may gain lines, not lose them.

After adding to the surface, list it in docs/api.md and run `python -m tests.test_surface`.
"""

import inspect
import re
from importlib import import_module
from pathlib import Path

import malt_ref
from malt_ref.cli import COMMANDS, command_parser
from malt_ref.features import named_models
from malt_ref.features.functions import FUNCTIONS
from malt_ref.learners import NAMES
from malt_ref.systems import GRAPH_BASED, SYSTEMS
from tests.pages import PROJECT

PINNED = Path(__file__).with_name("surface.txt")
MODULES = {
    "": " ".join(malt_ref.__all__),
    ".experiments.comparison": "compare_parsers",
    ".experiments.plan": "read_plan",
    ".experiments.runner": "run_experiment",
    ".experiments.significance": "compare",
    ".formats.text": "tokenise",
    ".learners": "get_learner Table Learner Classifier Instance FeatureList HasState RanksBatches "
    "GivesProbabilities Explains Restores UsesFeatures HasDefaults",
    ".learners.neural.network": "Network",
    ".mst": "chu_liu_edmonds contractions eisner tree_score",
    ".pseudo_projective": "lifts",
    ".render.tables": "table_text",
    ".systems": "ArcEager ArcHybrid ArcStandard ArcStandardStack",
    ".teaching.checker": "check",
    ".wellformed": "arc_into_root two_heads disconnected_word cycle crossing_arcs "
    "nonplanar_pair odd_crossings nonprojective_arcs faults",
}
TYPES = MODULES[".learners"].split()[2:]  # these are only for annotations
# Classes that users get but do not construct are marked with a star.
MEMBERS = {
    "Config*": "sentence stack buffer context heads labels children state arcs but with_arc "
    "is_complete start",
    "Debugger": "step back goto restart run move break_on lost why neighbour features config next "
    "derivation interact",
    "Derivation*": "system sentence steps gold moves configs tree output closing",
    "FeatureModel": "__call__ addressed plus",
    "Graph": "nodes heads_of dependents_of",
    "Model*": "parse stream prepare close with_beam derive save parser settings report members",
    "Move": "read because reason",
    "Network": "forward backward",
    "Sentence": "word name heads labels tags dependents graph with_arcs",
    "TransitionSystem": "name kinds projective initial terminal forbids effect oracle legal apply",
}


def public():
    for suffix, names in MODULES.items():
        module = import_module(f"malt_ref{suffix}")
        yield from ((f"malt_ref{suffix}.{name}", getattr(module, name)) for name in names.split())


def parameters(function):
    """One line a parameter, so that adding an optional one changes no line."""
    for position, p in enumerate(inspect.signature(function).parameters.values()):
        default = "optional" if callable(p.default) else f"= {p.default!r}"
        default = "required" if p.default is p.empty else default
        yield f"({'*' if p.kind is p.KEYWORD_ONLY else position}) {p.name} {default}"


def surface():
    for name, value in public():
        yield name
        short = name.rpartition(".")[2]
        is_error = isinstance(value, type) and issubclass(value, Exception)
        if not is_error and short not in TYPES and f"{short}*" not in MEMBERS:
            yield from (f"{name} {p}" for p in parameters(value))
    for owner, members in MEMBERS.items():
        owner = owner.rstrip("*")
        [cls] = {value for name, value in public() if name.endswith(f".{owner}")}
        for member in members.split():
            found = getattr(cls, "__dataclass_fields__", {}).get(member) or getattr(cls, member)
            yield f"{owner}.{member}"
            if inspect.isfunction(found) or inspect.ismethod(found):
                yield from (f"{owner}.{member} {p}" for p in parameters(found))
    for command in COMMANDS:
        yield f"malt-ref {command}"
        for action in command_parser(command)._actions:
            for flag in action.option_strings or [action.metavar or action.dest]:
                if flag not in ("-h", "--help"):
                    yield f"malt-ref {command} {flag}"
                    named = NAMES if action.metavar == "NAME|FILE.py:CLASS" else ()
                    yield from (f"malt-ref {command} {flag} {c}" for c in action.choices or named)
    yield from (f"--system {name}" for name in [*SYSTEMS, *GRAPH_BASED])
    yield from (f"--features {name}" for name in named_models())
    yield from (f"feature {name}" for name in FUNCTIONS)


def test_nothing_promised_is_gone_and_nothing_new_is_an_accident():
    pinned, now = set(PINNED.read_text(encoding="utf-8").splitlines()), set(surface())
    assert sorted(pinned - now) == []
    assert sorted(now - pinned) == []


def test_every_public_name_is_documented():
    page = (PROJECT / "docs/api.md").read_text(encoding="utf-8")
    names = [name.rpartition(".")[2] for name, _ in public()]
    names += [m for members in MEMBERS.values() for m in members.split() if m != "__call__"]
    assert [name for name in names if not re.search(rf"`[\w.]*\b{name}\b", page)] == []


def test_the_docs_use_only_public_names():
    known = {name for name, _ in public()}
    used = set()
    for page in (
        PROJECT / "README.md",
        *PROJECT.glob("docs/**/*.md"),
        *PROJECT.glob("tutorials/**/*.*"),
    ):
        text = page.read_text(encoding="utf-8") if page.suffix in (".md", ".py") else ""
        for module, names in re.findall(r"from (malt_ref[\w.]*) import ([\w, ]+)", text):
            used |= {f"{module}.{name.strip()}" for name in names.split(",")}
        used |= {f"malt_ref.{name}" for name in re.findall(r"(?<![\w.])malt\.(\w+)[(.]", text)}
    assert used - known == set()


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in surface()), encoding="utf-8")

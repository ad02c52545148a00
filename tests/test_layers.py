"""No file imports from a layer above its own, none is in a circle, and none needs a third party.

Every import counts: those inside functions, those for type checking, and those made by name.
"""

import ast
import sys
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter

import pytest

import malt_ref
from malt_ref.cli import COMMANDS
from malt_ref.support.resources import PACKAGE
from malt_ref.teaching.assignments import FOLDERS, NAMES

LAYERS = [
    "support",
    "graph wellformed learners",
    "systems features pseudo_projective formats evaluation text",
    "parser guide",
    "closing derivation search reach mst blend confidence",
    "fast",
    "model",
    "render",
    "loading teaching experiments compat",
    "cli lab __init__ __main__",
]
LAYER = {name: number for number, names in enumerate(LAYERS) for name in names.split()}
OPTIONAL = {"graphviz": "render", "distributed": "experiments"}  # and who may import each
DISPATCHER = "malt_ref.support.dispatcher"

SOURCES = {
    ".".join(("malt_ref", *path.relative_to(PACKAGE).with_suffix("").parts)).removesuffix(
        ".__init__"
    ): path.read_text(encoding="utf-8")
    for path in PACKAGE.rglob("*.py")
}
BY_NAME = {  # what each caller of `import_module` may ask for
    "malt_ref": [f"malt_ref.{home}" for home in (*malt_ref._HOMES, "render.notebook")],
    "malt_ref.cli": [f"malt_ref.cli.{name}" for name in COMMANDS],
    "malt_ref.teaching.assignments.catalogue": [
        f"malt_ref.teaching.assignments.{name}" for name in NAMES if name not in FOLDERS
    ],
    DISPATCHER: [],  # the one exception: it reaches up into `fast`
}


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import would hide from this test"
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield inner if inner in SOURCES else node.module


def graph(sources):
    return {name: {*imports(text), *BY_NAME.get(name, ())} for name, text in sources.items()}


def home(module):
    return [*module.split("."), "__init__"][1]


def upward(graph):
    edges = ((a, b) for a in graph for b in graph[a] if b in graph)
    return [(a, b) for a, b in edges if LAYER[home(b)] > LAYER[home(a)]]


GRAPH = graph(SOURCES)


def test_the_top_level_holds_just_the_layers():
    assert set(map(home, SOURCES)) == set(LAYER)


def test_imports_go_downward():
    assert upward(GRAPH) == []


def test_there_is_no_circle():
    TopologicalSorter(GRAPH).prepare()


def folder_graph(graph):
    """For each import, an edge between the two neighbours in one folder that hold its ends."""
    edges = defaultdict(set)
    for a in graph:
        for b in graph[a] & SOURCES.keys():
            x, y = ([*name.split("."), "__init__"] for name in (a, b))
            depth = next(k for k, pair in enumerate(zip(x, y), 1) if pair[0] != pair[1])
            edges[".".join(x[:depth])].add(".".join(y[:depth]))
    return edges


def test_no_folders_import_each_other():
    TopologicalSorter(folder_graph(GRAPH)).prepare()


def test_a_circle_of_folders_is_seen_though_no_file_is_in_one():
    changed = GRAPH | graph({"malt_ref.text.hmm": "from malt_ref.formats import brackets"})
    TopologicalSorter(changed).prepare()
    with pytest.raises(CycleError):
        TopologicalSorter(folder_graph(changed)).prepare()


@pytest.mark.parametrize("guard", ["def f():", "if TYPE_CHECKING:"])
def test_a_hidden_import_is_seen(guard):
    changed = GRAPH | graph({"malt_ref.graph": f"{guard} from malt_ref import parser"})
    assert upward(changed) == [("malt_ref.graph", "malt_ref.parser")]
    with pytest.raises(CycleError):
        TopologicalSorter(changed).prepare()


def test_every_import_by_name_is_accounted_for():
    calls = ("import_module(", "__import__(")
    assert {name for name in SOURCES if any(c in SOURCES[name] for c in calls)} == set(BY_NAME)


def test_only_the_dispatcher_reaches_into_fast():
    outside = {name: text for name, text in SOURCES.items() if home(name) != "fast"}
    assert [name for name, text in outside.items() if "malt_ref.fast" in text] == [DISPATCHER]
    assert [b for a in outside for b in GRAPH[a] if b in SOURCES and home(b) == "fast"] == []


def test_only_the_standard_library_is_needed():
    allowed = (sys.stdlib_module_names | {"malt_ref"}) - {"pickle", "marshal", "ctypes"}
    outer = {(home(a), b.split(".")[0]) for a in GRAPH for b in GRAPH[a]}
    assert {pair for pair in outer if pair[1] not in allowed} == {
        (place, name) for name, place in OPTIONAL.items()
    }

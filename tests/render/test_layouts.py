"""Tests of the layouts that Graphviz makes, checked by reading the output of `dot`."""

import json
import subprocess
from collections import Counter

import graphviz
import pytest
from hypothesis import given, settings

from malt_ref import Debugger, MaltError, derive, draw, sample
from malt_ref.render.drawing import LAYOUTS
from tests.render.samples import AWKWARD, HEARING, HEBREW, NEWS, ODD
from tests.render.test_drawing import texts
from tests.trees import tree, trees


@pytest.fixture(scope="module")
def dot(program):
    def run(source, to):
        command = [program("dot"), f"-T{to}"]
        done = subprocess.run(command, input=source, capture_output=True, encoding="utf-8")
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("through", ["source", "graphviz"])
def test_dot_draws_each_layout_with_awkward_words_intact(layout, through, dot):
    for picture in (
        draw(ODD, layout=layout),
        draw(derive(ODD), layout=layout),
        draw(derive(ODD), layout=layout, step=len(ODD)),
    ):
        source = picture.source("dot") if through == "source" else picture.graphviz().source
        shown = " ".join(filter(None, texts(dot(source, "svg"))))
        assert all(shown.count(word) >= 2 for word in AWKWARD)


def test_a_tree_is_a_line_for_each_word_and_each_arc():
    lines = draw(NEWS, layout="top-down").source("dot").splitlines()
    assert len(lines) == 5 + 10 + 9
    assert '  "w2" -> "w1" [label="amod"];' in lines


@settings(max_examples=15)
@given(sentence=trees(14))
@pytest.mark.parametrize("direction", ["ltr", "rtl"])
def test_siblings_are_in_word_order(direction, dot, sentence):
    source = draw(sentence, layout="top-down", direction=direction).source("dot")
    x = {
        o["name"]: float(o["pos"].split(",")[0])
        for o in json.loads(dot(source, "json0"))["objects"]
    }
    for head in range(len(sentence) + 1):
        places = [x[f"w{node}"] for node, h in enumerate(sentence.heads) if h == head]
        assert places == sorted(places, reverse=direction == "rtl")


def test_a_digraph_can_be_restyled_and_composed(dot):
    both = graphviz.Digraph()
    for name, sentence in ("cluster_en", NEWS), ("cluster_he", HEBREW):
        part = draw(sentence, layout="top-down").graphviz(name)
        part.node_attr["shape"] = "ellipse"
        both.subgraph(part)
    nodes = [o for o in json.loads(dot(both.source, "json0"))["objects"] if "pos" in o]
    assert [node["shape"] for node in nodes] == ["ellipse"] * (len(NEWS) + len(HEBREW) + 2)


def paths(picture, dot):
    """Return how many edges have each mark, and the labels of the edges that leave the lattice."""
    edges = json.loads(dot(picture.source("dot"), "json0"))["edges"]
    marks = Counter(mark for edge in edges for mark in edge.get("class", "").split())
    return marks, [edge["label"].strip() for edge in edges if edge.get("class") == "left"]


def test_the_lattice_marks_the_oracle_and_where_a_student_left(dot):
    assert paths(draw(NEWS, layout="lattice"), dot) == ({"oracle": 16}, [])
    student = Debugger(NEWS).move("SH LA SH SH RA").derivation
    marks = {"oracle": 16, "followed": 3, "left": 1}
    assert paths(draw(student, layout="lattice"), dot) == (marks, ["× SH"])


def test_another_way_to_the_gold_tree_is_no_error(dot):
    early = Debugger(tree([0, 1, 2, 1, 0])).move("RA RA RA RE RE RA RE RE RA").derivation
    assert paths(draw(early, layout="lattice"), dot) == ({"oracle": 9, "followed": 9}, [])


@pytest.mark.parametrize(
    ("value", "layout", "message"),
    [
        (lambda: tree(range(61)), "lattice", "may have at most 60 words and 500 configurations"),
        (lambda: derive(NEWS, "swap"), "lattice", "choose a shorter sentence"),
        (lambda: NEWS.graph, "lattice", "needs a tree and a system"),
        (lambda: Debugger(HEARING).run().derivation, "lattice", "no derivation of this tree"),
        (lambda: derive(tree(range(80))), "top-down", "too many for one row"),
    ],
)
def test_what_cannot_be_drawn_is_refused(value, layout, message):
    with pytest.raises(MaltError, match=message):
        draw(value(), layout=layout)


def test_from_the_command_line(cli, dot):
    news = sample("economic-news.conllu")
    drawn = cli("draw", news, "--layout", "lattice", "--moves", "SH SH", "--system", "arc-hybrid")
    assert "dashed red: move 2 puts the gold tree out of reach" in texts(dot(drawn.out, "svg"))
    assert cli("draw", news, "--direction", "rtl").out.split("\n")[-3].split()[:2] == [
        ".",
        "markets",
    ]
    refused = cli("draw", news, "--moves", "LA")
    assert refused.status == 2 and "LA is illegal" in refused.err

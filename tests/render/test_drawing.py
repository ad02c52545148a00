"""Pictures in files, read back by an XML parser, by Graphviz and by LaTeX."""

import json
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from malt_ref import Graph, MaltError, derive, evaluate
from malt_ref.render.content.diagram import diagram
from malt_ref.render.drawing import draw
from malt_ref.render.output.latex import document
from malt_ref.render.output.tikz import tikz
from malt_ref.render.output.transition_table import transitions
from malt_ref.systems import SYSTEMS
from tests.render.samples import ARABIC, AWKWARD, CHINESE, FAN, HEARING, HEBREW, NEWS, ODD, Repair
from tests.trees import tree

IMAGES = Path(__file__).parents[2] / "docs" / "images"
ODD_PICTURES = {
    "tree": lambda: draw(ODD),
    "configuration": lambda: draw(derive(ODD), step=len(ODD)),
    "derivation": lambda: draw(derive(ODD)),
}


def texts(svg):
    return [e.text for e in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def run(*command, **options):
    return subprocess.run(command, capture_output=True, check=True, **options).stdout


@pytest.fixture
def typeset(program, tmp_path):
    """A function that compiles a LaTeX document and returns the text of the PDF."""

    def compiled(source, engine="pdflatex"):
        (tmp_path / "t.tex").write_text(source, encoding="utf-8")
        log = run(program(engine), "-interaction=nonstopmode", "t.tex", cwd=tmp_path)
        assert not re.search(
            rb"Missing character|Overfull", log + (tmp_path / "t.log").read_bytes()
        )
        return run(program("pdftotext"), "-raw", "t.pdf", "-", cwd=tmp_path).decode()

    return compiled


@pytest.mark.parametrize("kind", ODD_PICTURES)
def test_svg_shows_words_and_labels_as_written(kind):
    shown = texts(ODD_PICTURES[kind]().source("svg"))
    assert all(shown.count(word) >= 2 for word in AWKWARD)


@pytest.mark.parametrize("kind", ODD_PICTURES)
def test_dot_shows_what_our_svg_shows(kind, program):
    picture = ODD_PICTURES[kind]()
    command = [program("dot"), "-Tsvg"]
    done = subprocess.run(command, input=picture.source("dot").encode(), capture_output=True)
    assert done.stderr == b""
    assert sorted(texts(done.stdout)) == sorted(texts(picture.source("svg")))


def test_characters_that_xml_cannot_hold_are_escaped():
    assert r"a\x00\uffff" in texts(draw(tree([0], forms=["a\x00\uffff"])).source("svg"))


def test_dot_keeps_the_words_in_order_and_highlights_the_new_arc(program):
    source = draw(derive(HEARING, "swap"), step=13).source("dot")
    graph = json.loads(run(program("dot"), "-Tjson0", input=source.encode()))
    nodes = graph["objects"]
    words = [node for node in nodes if re.fullmatch(r"w\d+", node["name"])]
    words.sort(key=lambda node: float(node["pos"].split(",")[0]))
    assert " ".join(word["label"] for word in words) == f"ROOT {HEARING}"
    heavy = [e for e in graph["edges"] if e.get("label") and float(e["penwidth"]) > 2]
    assert [(nodes[e["tail"]]["label"], nodes[e["head"]]["label"]) for e in heavy] == [
        ("hearing", "issue")
    ]


@pytest.mark.parametrize("system", [*SYSTEMS, Repair])
def test_a_derivation_is_configurations_joined_by_their_moves(system):
    derivation = derive(NEWS, system)
    joins = re.findall(r'"c(\d+)" -> "c(\d+)" \[label="(.*?)"', draw(derivation).source("dot"))
    assert joins == [(str(k), str(k + 1), str(move)) for k, move in enumerate(derivation.moves)]


def test_a_quadratic_derivation_stays_small():
    derivation = derive(FAN, "covington-nonprojective")
    assert len(derivation) > 700
    assert all(len(draw(derivation).source(to)) < 400_000 for to in ("svg", "dot", "html"))
    assert "NA × 38" in texts(draw(derivation).source("svg"))


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_graphviz_renders(name, start, program, tmp_path):
    program("dot")
    draw(CHINESE, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_without_dot_the_rest_still_works(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(MaltError, match="apt install graphviz"):
        draw(NEWS, tmp_path / "a.png")
    assert list(tmp_path.iterdir()) == []
    monkeypatch.setitem(sys.modules, "graphviz", None)
    with pytest.raises(MaltError, match="pip install graphviz"):
        draw(NEWS, tmp_path / "a.pdf")
    for ending in "svg", "dot", "tex", "html", "txt":
        draw(derive(NEWS), tmp_path / f"a.{ending}")
        assert "markets" in (tmp_path / f"a.{ending}").read_text(encoding="utf-8")


def test_latex_shows_words_as_written(typeset):
    marked = [
        tikz(diagram(tree([3, 0, 2, 1], ["x", "root", "y", "z"]), tree([2, 0, 2, 1]))),
        tikz(diagram(Graph(2, [(1, 1, "loop"), (0, 2), (1, 2)]))),
        tikz(diagram(HEARING)),
        tikz(diagram(FAN), fit=True),
    ]
    body = "\n\n\\noindent".join(
        ["", tikz(diagram(ODD), fit=True), *marked, transitions(derive(ODD), "latex")]
    )
    text = typeset(document(body, landscape=True))
    assert all(f"RA+{word}" in text for word in AWKWARD)
    assert all(text.split("wrong head")[0].count(word) >= 2 for word in AWKWARD)
    assert "obl:unmarked" in text and "has two heads" in text


def test_a_configuration_compiles(typeset):
    assert "[ROOT(0) had(3)]" in typeset(draw(derive(NEWS), step=7).source("tex"))


def test_chinese_compiles_with_xelatex(typeset):
    source = draw(derive(CHINESE)).source("tex")
    assert source.startswith("% Compile with xelatex.")
    assert "看见" in typeset(source, "xelatex")


@pytest.mark.parametrize("sentence", [HEBREW, ARABIC], ids=["Hebrew", "Arabic"])
def test_latex_sets_a_tree_from_the_right_and_keeps_a_stack_in_order(sentence, typeset, tmp_path):
    numbered = tree(sentence.heads[1:], sentence.labels[1:], [w.form for w in sentence])
    typeset(draw(derive(numbered), step=0).source("tex"), "xelatex")
    page = run("pdftotext", "-bbox", tmp_path / "t.pdf", "-").decode()
    boxes = re.findall(r'xMin="([\d.]+)".*>(.*)</word>', page)
    leftmost_first = [word for _, word in sorted(boxes, key=lambda box: float(box[0]))]
    assert [word for word in leftmost_first if word.startswith("T")] == ["T3", "T2", "T1"]
    assert re.findall(r"\((\d)\)", " ".join(leftmost_first).replace("(0)", "")) == list("123")


def test_the_pictures_in_the_docs_are_what_the_product_makes():
    """docs/pictures.md has the commands that make them again."""
    pictures = {
        "economic-news.svg": draw(NEWS),
        "lifted.svg": draw(HEARING, lift="head"),
        "configuration.svg": draw(derive(NEWS), step=8),
    }
    for name, picture in pictures.items():
        assert (IMAGES / name).read_text(encoding="utf-8") == picture.source("svg")
    assert (IMAGES / "player.png").stat().st_size < 150_000


def test_values_show_themselves_in_a_notebook():
    derivation = derive(NEWS)
    assert "<svg" in NEWS._repr_html_() and "markets" in texts(NEWS._repr_svg_())
    assert ">buffer</text>" in derivation.configs[3]._repr_html_()
    assert "malt-player" in derivation._repr_html_()
    assert ">100.00</td>" in evaluate([NEWS], [NEWS])._repr_html_()
    assert "RA+punct" in repr(derivation) and "▼" in repr(draw(NEWS))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: draw([NEWS]), "cannot draw a list"),
        (lambda: draw(NEWS, step=1), "only a derivation has steps"),
        (lambda: draw(derive(NEWS), step=-1), "from 0 to 16"),
        (lambda: draw(derive(NEWS), lift="head"), "only a sentence"),
        (lambda: draw(NEWS, layout="topdown"), "top-down"),
        (lambda: draw(NEWS, layout="top-down").source("tex"), "cannot be drawn as .tex"),
        (lambda: draw(NEWS, "tree.jpg"), "end the name with .svg"),
        (lambda: draw(NEWS).source("png"), "choose from svg"),
        (lambda: draw(tree([0] * 20, forms=["m" * 100] * 20)).source("tex"), "as SVG"),
    ],
)
def test_misuse_is_explained(call, message):
    with pytest.raises(MaltError, match=message):
        call()

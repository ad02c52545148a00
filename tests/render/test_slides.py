import re
import subprocess
import zlib
from xml.etree import ElementTree

import pytest

import malt_ref as malt
from malt_ref.render.slides.pdf_pages import joined
from malt_ref.render.slides.steps import arc_scenes, checked_history, slide_figures
from malt_ref.render.slides.two_rows import fitted
from tests.trees import tree

NEWS = "sample:economic-news.conllu"
LONG = tree([2, 0, *range(2, 11), *[20] * 8, 2], forms=["a_b&c", "#1", *["sentence"] * 18])


def words(scene):
    return [(node.text, node.x, node.y) for node in scene.nodes if node.role == "word"]


@pytest.mark.parametrize("system", ["arc-eager", "swap", "covington-nonprojective"])
@pytest.mark.parametrize("rtl", [False, True])
def test_all_slides_have_one_size_and_the_words_stay_in_place(system, rtl):
    sentence = malt.read(malt.sample("nonprojective.conllu"))[1]
    derivation = malt.derive(sentence, system, lift="head" if system == "arc-eager" else None)
    scenes = slide_figures(derivation, ask=False, rtl=rtl)
    assert len(scenes) == derivation.last_step + 1
    assert len({(scene.width, scene.height, *words(scene)) for scene in scenes}) == 1
    arcs = [sum(link.role == "arc" for link in scene.links) for scene in scenes]
    assert arcs[0] == 0 and arcs[-1] == len(sentence)


def test_a_question_does_not_show_its_answer():
    derivation = malt.derive(tree([2, 0]))
    start, question, shift, second_question, arc, *_ = slide_figures(derivation, True, False)
    assert "which move" in question.title and "LA" not in second_question.title
    assert question.nodes[1:] == start.nodes[1:] and second_question.nodes[1:] == shift.nodes[1:]
    assert not second_question.links and "Step 2 of 3: LA" in arc.title


def test_an_arc_that_crosses_the_break_continues_in_the_second_row():
    derivation = malt.derive(LONG)
    scenes = arc_scenes(derivation, checked_history(derivation, False))
    whole, broken = scenes[-1], fitted(scenes, 350, 300)[-1]
    assert len({y for *_, y in words(broken)}) == 2 and broken.width < 0.7 * whole.width
    at = {node.name: node for node in broken.nodes}
    for link in broken.links:
        for name, (x, y) in zip(link.ends, (link.pieces[0][0], link.pieces[-1][-1])):
            assert abs(x - at[name].x) <= at[name].box[0] / 2 and abs(y - at[name].y) < 20
        assert all(0 <= x <= broken.width for piece in link.pieces for x, _ in piece)


def test_numbered_files(cli, here, tmp_path):
    assert (
        "from d-00.svg to d-32.svg"
        in cli("draw", NEWS, "--step", "all", "--ask", "-o", "d.svg").err
    )
    status, _, err = cli("draw", NEWS, "--step", "all", "-o", "d.svg")
    assert status == 0 and "16 older files, from d-17.svg on" in err
    assert (
        "Step 16 of 16: RA+punct" in ElementTree.parse(tmp_path / "d-16.svg").getroot().itertext()
    )


def test_a_pdf_has_a_page_for_each_step(cli, here, program):
    program("dot")
    typed = "--text", "a_b&c sings", "--heads", "2 0"
    assert cli("draw", *typed, "--step", "all", "-o", "d.pdf").status == 0
    command = [program("pdftotext"), "-bbox", "d.pdf", "-"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stderr == "" and done.stdout.count("<page ") == 4
    assert len(set(re.findall("<page .*", done.stdout))) == 1
    places = re.findall(r'xMin="(.*?)" yMin="(.*?)".*>a_b&amp;c<', done.stdout)
    assert max(map(places.count, places)) == 4


def test_pages_inside_object_streams_are_joined_too():
    """Newer versions of Graphviz compress the page's description in this way."""
    page = b"<< /Type /Page /Parent 1 0 R /Contents 7 0 R >>"
    index = b"9 0 1 %d " % len(page)
    packed = zlib.compress(index + page + b"<< /Type /Pages /Kids [9 0 R] >>")
    file = b"7 0 obj << /Length 5 >> stream\n3 0 R\nendstream\nendobj\n8 0 obj << /Type /ObjStm "
    file += b"/First %d /Filter /FlateDecode >> stream\n%s\nendstream\nendobj" % (
        len(index),
        packed,
    )
    both = joined([file, file])
    assert b"/Kids [3 0 R 5 0 R]" in both and b"/Parent 2 0 R /Contents 6 0 R" in both
    assert both.count(b"stream\n3 0 R\nendstream") == 2
    with pytest.raises(malt.MaltError, match="--to beamer"):
        joined([b"%PDF"])


@pytest.mark.parametrize("ratio", ["43", "169"])
def test_beamer_frames_fit(cli, here, tmp_path, program, ratio):
    malt.write([LONG], "long.conllu")
    first, second = (cli("draw", file, "--to", "beamer").out for file in (NEWS, "long.conllu"))
    frame = second[second.index(r"\begin{frame}") : second.index(r"\end{document}")]
    deck = first.replace(r"\end{document}", frame + r"\end{document}")
    deck = deck.replace("\n\\documentclass{", f"\n\\documentclass[aspectratio={ratio}]{{")
    # Every overlay has the same layout, so the first and the last of each frame are enough.
    deck = deck.replace(r"\begin{frame}", r"\begin{frame} <1,17>", 1)
    deck = deck.replace(r"\begin{frame}{", rf"\begin{{frame}}<1,{len(malt.derive(LONG)) + 1}>{{")
    (tmp_path / "a.tex").write_text(deck, encoding="utf-8")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
    pages = subprocess.check_output([program("pdftotext"), "a.pdf", "-"], text=True).split("\f")
    assert len(pages) == 5 and "amod" not in pages[0] and pages[1].count("amod") == 3
    assert "a_b&c" in pages[3] and "#1" in pages[3]


@pytest.mark.parametrize(
    "options, message",
    [
        ("--step all", "name a .pdf, .svg or .png file"),
        ("--step all -o d.tex", "--to beamer"),
        ("--step all --to svg", "-o step.svg"),
        ("--step 2 --to beamer", "leave out --step"),
        ("--step all --layout top-down -o d.svg", "leave out --tree and --layout"),
        ("--ask", "--ask is for slides"),
        ("--step some", "or all"),
        ("--to beamer -o d.tex", "MALT_REF_MAX_SLIDE_STEPS"),
    ],
)
def test_bad_requests(cli, here, tmp_path, monkeypatch, options, message):
    monkeypatch.setenv("MALT_REF_MAX_SLIDE_STEPS", "15")
    status, _, err = cli("draw", NEWS, *options.split())
    assert status == 2 and message in err and not list(tmp_path.iterdir())

import csv
import json
import math
import re
import subprocess
from itertools import combinations
from random import Random
from xml.etree import ElementTree

import pytest

import malt_ref as malt
from malt_ref.evaluation.counts import MEASURES
from malt_ref.evaluation.scores import BREAKDOWNS
from malt_ref.experiments.comparison import compare_parsers
from malt_ref.render.charts import Chart
from malt_ref.render.charts.content import Panel, Point, name_axis, number_axis, styles
from malt_ref.render.charts.shapes import Mark, Text

ODD = 'a_b&c <"#1%">'
GOLD = malt.read(malt.sample("en-test.conllu"))[::4] + malt.read(
    malt.sample("nonprojective.conllu")
)


def spoilt(seed, share):
    """Return a parse of GOLD in which this share of the words have a random head or label."""
    random, trees = Random(seed), []
    for tree in GOLD:
        words = []
        for word in tree:
            if word.head and random.random() < share:
                word = word._replace(head=random.choice([0, tree.heads[word.head]]))
            if random.random() < share:
                word = word._replace(label=random.choice(["obl", "nmod", ODD]))
            words.append(word._replace(misc=f"Confidence={random.random():.2f}"))
        trees.append(malt.Sentence(words))
    return trees


PARSES = {"good": spoilt(1, 0.05), "fair": spoilt(2, 0.07), ODD: spoilt(3, 0.4)}


@pytest.fixture(scope="module")
def results():
    return compare_parsers(GOLD, PARSES, by=list(BREAKDOWNS), resamples=100)


@pytest.fixture
def compare(cli, here):
    for name, trees in zip(["gold", "good", "fair", "bad"], [GOLD, *PARSES.values()]):
        malt.write(trees, f"{name}.conllu")

    def run(words):
        return cli("compare", "gold.conllu", "good.conllu", "--resamples", 400, *words.split())

    return run


@pytest.mark.parametrize("by", [by for by in BREAKDOWNS if by != "confusion"])
def test_every_score_is_the_one_that_eval_gives(by):
    theirs = {row[by]: row for row in malt.evaluate(GOLD, PARSES[ODD]).by(by)}
    metrics = [metric for metric in MEASURES[by] if metric in next(iter(theirs.values()))]
    results = compare_parsers(GOLD, {"x": PARSES[ODD]}, by=by, metrics=metrics, resamples=100)
    rows = results.data(by).records()
    assert {row[by] for row in rows} == {
        k for k, r in theirs.items() if r.get("parsed") != 0 or r["gold"]
    }
    for row in rows:
        assert row["score"] == pytest.approx(theirs[row[by]][row["metric"]], nan_ok=True)
        assert math.isnan(row["score"]) or row["low"] <= row["score"] <= row["high"]


def test_confusions_are_those_that_eval_gives(results):
    counts = {(gold, parsed): n for gold, parsed, _, _, n in results.table("confusion").rows}
    for row in malt.evaluate(GOLD, PARSES[ODD]).by("confusion"):
        assert counts[row["gold"], row["parsed"]] == row["words"]
    matrix = results.chart("confusion", top=5).matrices[2]
    cells = [
        (g, p, n) for g, r in zip(matrix.names, matrix.counts) for p, n in zip(matrix.names, r)
    ]
    assert len(cells) == 25 and all(n == counts.get((g, p), 0) for g, p, n in cells if g != p)


@pytest.mark.parametrize("by", [None, *BREAKDOWNS])
def test_no_text_of_a_chart_overlaps_another_or_a_point(results, by):
    drawing = results.chart(by)._drawing()
    boxes = [
        (t.left, t.left + t.width, t.y - t.size / 2, t.y + t.size / 2, t.text)
        for t in drawing.shapes
        if isinstance(t, Text)
    ]
    marks = [
        (m.x - 4, m.x + 4, m.y - 4, m.y + 4, "") for m in drawing.shapes if isinstance(m, Mark)
    ]
    for a, b in [*combinations(boxes, 2), *((box, mark) for box in boxes for mark in marks)]:
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2], (a, b)
    for left, right, top, bottom, text in boxes + marks:
        assert (
            -0.1 <= left < right <= drawing.width + 0.1 and 0 <= top < bottom <= drawing.height
        ), text
    assert ODD in ElementTree.fromstring(results.chart(by).source("svg")).itertext()


def test_points_are_drawn_at_their_values():
    points = [Point(0, 10), Point(1, 40), Point(2, math.nan), Point(3, 20)]
    panel = Panel("", name_axis("x", "abcd"), number_axis("y", [0, 40]), {"": points})
    shapes = Chart("\uffff\ud800", "", [panel])._drawing().shapes
    ticks = {shape.text: shape for shape in shapes if isinstance(shape, Text)}
    expected = [(ticks[x].x, ticks[y].y) for x, y in [("a", "10"), ("b", "40"), ("d", "20")]]
    assert [shape[:2] for shape in shapes if isinstance(shape, Mark)] == expected
    svg = Chart("\uffff\ud800", "", [panel]).source("svg")
    assert r"\uffff\ud800" in ElementTree.fromstring(svg.encode()).itertext()


def test_series_differ_in_more_than_colour():
    panel = Panel("", None, None, dict.fromkeys("abcdefgh", ()))
    assert len({(style.mark, style.filled) for style in styles([panel]).values()}) == 8


@pytest.mark.parametrize("values", [[], [0], [100, 100], [0, 0.003], [3, 86_400], [99.9, 100]])
def test_an_axis_spans_any_values(values):
    ticks = list(number_axis("", values).ticks)
    assert 2 <= len(ticks) <= 9 and ticks[0] >= 0
    assert all(ticks[0] - 1e-9 <= value <= ticks[-1] + 1e-9 for value in values)
    assert ticks[-1] <= 100 or max(values) > 100


def test_names_stay_text_in_latex_and_in_pdf(results, program, tmp_path):
    from malt_ref.render.output.booktabs import booktabs

    parts = [results.chart(by, top=2).source("pgfplots") for by in ("confusion", "tag")]
    body = "\n\n".join([*parts, booktabs([results.table("label"), results.tests()])])
    start = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,booktabs,pgfplots}"
    (tmp_path / "a.tex").write_text(rf"{start}\begin{{document}}" + f"\n{body}\\end{{document}}")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
    program("dot")
    results.chart("distance").save(tmp_path / "b.pdf")
    for name, least in ("a.pdf", 8), ("b.pdf", 1):
        text = subprocess.check_output([program("pdftotext"), tmp_path / name, "-"], text=True)
        assert text.count(ODD) >= least


def test_a_notebook_shows_tables_and_charts(results):
    assert "a_b&amp;c &lt;" in results._repr_html_() and "<table" in results.data()._repr_html_()
    assert "<img" in results.chart()._repr_html_() and "permutation" in repr(results)


def test_the_text_leads_with_the_permutation_test(compare):
    out = compare("bad.conllu fair.conllu --metric las --by length --by depth").out
    assert "UAS" not in out and "recall" in out
    assert out.startswith("A: good.conllu\nB: bad.conllu\nC: fair.conllu\n")
    assert out.index("permutation") < out.index("McNemar") < out.index("by sentence length")
    verdicts = re.findall(r"^LAS +(\w - \w) .*\] +[\d.]+ +[\d.]+ +(\w+)$", out, re.MULTILINE)
    assert verdicts == [("B - A", "A"), ("C - A", "neither"), ("C - B", "C")]


def test_json_keeps_its_keys_and_the_same_seed_gives_the_same_result(compare):
    first, again, other = (compare(f"fair.conllu --json --seed {k}").out for k in (1, 1, 2))
    assert first == again != other
    las = json.loads(first)["las"]
    assert {"a", "b", "only_a", "only_b", "p", "p_chi_square", "permutation_p"} < set(las)
    assert las["interval"][0] < las["b"] - las["a"] < las["interval"][1]
    assert las["interval_a"][0] < las["a"] < las["interval_a"][1]
    three = json.loads(compare("fair.conllu bad.conllu --json --by projectivity").out)
    assert three["pairs"][2]["parsers"] == ["fair", "bad"] and len(three["by_projectivity"]) == 12
    assert three["pairs"][2]["las"]["corrected_p"] == pytest.approx(3 / 401)


def test_the_ending_or_the_flag_chooses_the_format(compare, cli, tmp_path):
    starts = {"x.svg": "<svg", "x.csv": "parser,metric,distance,score", "x.md": "**Scores"}
    starts |= {"x.tex --to pgfplots": "% Scores", "x.tex --to booktabs": "% Needs"}
    for output, start in starts.items():
        assert compare(f"bad.conllu --names =a,b_c --by distance -o {output}").status == 0
        assert (tmp_path / output.split()[0]).read_text(encoding="utf-8").startswith(start)
    assert [*csv.reader((tmp_path / "x.csv").read_text().splitlines())][1][0] == "'=a"
    assert r"b\_c" in (tmp_path / "x.md").read_text()
    assert (
        "gold label"
        in cli("eval", *["gold.conllu", "bad.conllu", "--by", "confusion", "--to", "svg"]).out
    )


@pytest.mark.parametrize(
    "words, message",
    [
        ("-o x.tex", "--to booktabs for a table, or --to pgfplots"),
        ("--by tag --by label -o x.svg", "at most one --by"),
        ("--json --to svg", "both json and svg"),
        ("--names a,a", "2 different names"),
        ("--metric recall", "no metric 'recall'"),
        ("--by tag --metric f", "choose from uas, las, la"),
        ("--by distance --metric las -o x.svg", "no metric 'las'"),
        ("--alpha 2", "between 0 and 1"),
        ("--top 3", "--top needs"),
        ("--resamples 5", "from 100 to"),
        ("gold.conllu --by confidence -o x.svg", "gold.conllu:"),
    ],
)
def test_bad_requests(compare, tmp_path, words, message):
    status, _, err = compare(f"bad.conllu {words}")
    assert status == 2 and message in err and not list(tmp_path.glob("x.*"))

import csv
from xml.etree import ElementTree

import pytest

from malt_ref import formats
from malt_ref.experiments import charts
from malt_ref.experiments.significance import compare

SVG = "{http://www.w3.org/2000/svg}"
WEAK = "features = phi2\n[model weak]\nsize = 1\n[model strong]\n"


def test_a_star_marks_a_cell_that_is_significantly_better_than_all_others(lab):
    report = lab.run(WEAK)
    stars = [(row[0], str(row[2])[0] == "*") for row in report.accuracy().rows]
    assert stars == [("weak", False), ("strong", True)]
    parses = (result.runs[0].sentences("parsed") for result in report.finished)
    expected = compare(formats.stream(lab.folder / "test.conllu"), *parses)["las"].p
    row = list(csv.DictReader(lab.read("significance.csv").splitlines()))[-1]
    assert float(row["p"]) == pytest.approx(expected, rel=1e-3, abs=0)

    for tied_or_strict in "[model equal]", "[report]\nalpha = 1e-300":
        rows = lab.run(WEAK + tied_or_strict).accuracy().rows
        assert not any("*" in str(value) for row in rows for value in row)


def test_an_axis_can_run_across_the_table(lab):
    grid = "size = 5, 20\nfeatures = phi1, phi3\n[report]\nmetrics = las\n"
    down, across = lab.run(grid).accuracy(), lab.run(grid + "columns = size").accuracy()
    assert across.columns == ("features", "5 LAS", "20 LAS")
    las = {row[:2]: row[2] for row in down.rows}
    assert across.rows == tuple((f, las["5", f], las["20", f]) for f in ("phi1", "phi3"))
    points = ElementTree.fromstring(lab.read("accuracy.svg")).findall(f"{SVG}circle")
    assert len(points) == 4


def test_names_stay_text(lab):
    name = '=<b>&|"x",\x01'
    lab.run(f"features = phi1\n[model {name}]\n[report]\ntitle = </svg>\nby = length")
    assert list(csv.reader(lab.read("time.csv").splitlines()))[1][0] == f"'{name}"
    assert r"=\<b\>\&\|" in lab.read("accuracy.md") and "By sentence length" in lab.read(
        "accuracy.md"
    )
    for chart in "accuracy", "learning-time", "parsing-time":
        texts = list(ElementTree.fromstring(lab.read(f"{chart}.svg")).itertext())
        assert any("</svg>" in text for text in texts) and any("<b>&" in text for text in texts)


def test_a_chart_is_xml_whatever_its_names_hold():
    svg = charts.bars("\uffff", {"\ud800": {"\ufffe": 1}})
    texts = set(ElementTree.fromstring(svg.encode()).itertext())
    assert {r"\uffff", r"\ud800", r"1  \ufffe"} <= texts


def test_bars_are_as_long_as_their_values():
    svg = ElementTree.fromstring(charts.bars("t", {"g": {"a": 10, "b": 40, "c": float("nan")}}))
    a, b, c = (float(bar.get("width")) for bar in svg.findall(f"{SVG}rect")[1:])
    assert (b / a, c) == (4, 0)


@pytest.mark.parametrize("values", [[], [0], [100, 100], [0, 0.003], [3, 86_400], [99.9, 100]])
def test_ticks_span_any_values(values):
    marks = charts.ticks(values)
    assert 2 <= len(marks) <= 9
    assert all(marks[0] - 1e-9 <= value <= marks[-1] + 1e-9 for value in values)

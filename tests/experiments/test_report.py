import csv
import subprocess
from statistics import mean, stdev
from xml.etree import ElementTree

import pytest

import malt_ref as malt
from malt_ref import formats
from malt_ref.experiments.significance import compare
from malt_ref.experiments.store import SIDES

SVG = "{http://www.w3.org/2000/svg}"
WEAK = "features = phi2\n[model weak]\nsize = 1\n[model strong]\n"


def test_a_star_marks_a_cell_that_is_significantly_better_than_all_others(lab):
    report = lab.run(WEAK)
    stars = [(row[0], str(row[2])[0] == "*") for row in report.accuracy().rows]
    assert stars == [("weak", False), ("strong", True)]
    parses = (result.runs[0].sentences("parsed") for result in report.finished)
    expected = compare(formats.stream(lab.folder / "test.conllu"), *parses)["las"]
    row = list(csv.DictReader(lab.read("significance.csv").splitlines()))[-1]
    assert float(row["p"]) == pytest.approx(expected.p, rel=1e-3, abs=0)
    assert float(row["permutation_p"]) == pytest.approx(expected.permutation_p, rel=1e-3)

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
    assert len(points) == 3  # the two points of the first curve, and its mark in the legend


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


def test_seeds_are_averaged_and_never_compared_by_default(lab):
    grid = "[grid]\ntrain = train.conllu\nfolds = 2\ntagger = none\nlearner-options = -i 1\n"
    report = lab.run("features = phi1, phi2\nseed = 1, 2\n[report]\nmetrics = las", grid)
    assert len(report.finished) == len(lab.read("accuracy.csv").splitlines()) - 1 == 4
    assert [(str(c.a.cell), str(c.b.cell)) for c in report.comparisons] == [("phi1", "phi2")]
    seeds = [result.scores.las for result in report.finished[:2]]
    name, score = report.accuracy().rows[0]
    assert name == "phi1" and str(score).endswith(f"{mean(seeds):.1f} ± {stdev(seeds):.1f}")
    runs = [
        [malt.evaluate(*map(run.sentences, SIDES)).las for run in r.runs] for r in report.finished
    ]
    errors = (summary.counts.confusions.total() for summary in report.summaries)
    assert next(errors) == pytest.approx(report.finished[0].scores.words, rel=0.3)  # not the sum
    spread = report.spread().records()[0]
    assert (spread["folds"], spread["seeds"]) == (2, 2) and spread["SD over seeds"] > 0
    assert spread["SD over folds"] == pytest.approx(stdev(map(mean, zip(*runs[:2]))))


def test_stars_allow_for_the_number_of_comparisons(lab):
    plan = WEAK + "[model weaker]\nsize = 2\n[report]\nresamples = 199\nalpha = "
    for alpha, stars in (0.02, 1), (0.01, 0):  # p is 0.005, and there are three comparisons
        report = lab.run(f"{plan}{alpha}")
        assert sum("*" in str(row[2]) for row in report.accuracy().rows) == stars
        assert "Holm's correction for 3 comparisons" in report.accuracy().title
        assert any("no score can get a star" in line for line in report.warnings) == (not stars)


def test_the_table_and_the_arc_length_chart_compile_in_an_article(lab, program):
    lab.run('[model a_b&c]\nfeatures = phi1\n[model "x"]\nfeatures = phi2\n[report]\nby = distance')
    inputs = r"\input{accuracy-table}\par\input{by-distance-chart}\par\input{accuracy-chart}"
    start = r"\documentclass{article}\usepackage{booktabs,pgfplots}\begin{document}"
    (lab.out / "a.tex").write_text(start + inputs + r"\end{document}")
    command = [program("pdflatex"), "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, cwd=lab.out, capture_output=True, text=True)
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-2000:]
    text = subprocess.check_output([program("pdftotext"), lab.out / "a.pdf", "-"], text=True)
    assert text.count("b&c") == 3 and "arc length in words" in text and "permutation" in text

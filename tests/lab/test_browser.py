"""Tests of the lab page in Chromium, used as a new student would use it.

Python is slow to start in a browser, so each test does many things in one visit. With
MALT_REF_THOROUGH, every solution and mistake is checked in the page.
"""

import json
import os
import re
import sys
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.lab import runtime
from tests.conftest import THOROUGH
from tests.teaching.hand_ins import RIGHT_TINY, TINY, lay_out, rows_of, within
from tests.teaching.running.test_versions import NEEDS, graded_with, oldest_python
from tests.teaching.solutions import MISTAKES, RIGHT, edited

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

TIMEOUT = 120_000
MARKUP = "<img/src=x/onerror=window.hit=1></script><script>window.hit=1</script>"


class Visit:
    """A browser window with no network. `answers` maps the URLs that it may fetch to content."""

    def __init__(self, browser, address, answers=None, width=1280):
        self.asked, self.errors = [], []
        self.context = browser.new_context(offline=True, viewport={"width": width, "height": 720})
        self.context.set_default_timeout(TIMEOUT)
        self.context.route(re.compile("^http"), lambda route: self.answer(route, answers or {}))
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(error))
        self.page.goto(address)

    def answer(self, route, answers):
        self.asked.append(address := route.request.url)
        if address not in answers:
            return route.abort()
        route.fulfill(body=answers[address], headers={"Access-Control-Allow-Origin": "*"})

    def __call__(self, selector):
        return self.page.locator(f"section:visible {selector}")

    def settle(self):
        """Wait until the page has finished its work."""
        self.page.wait_for_selector("[aria-busy=true]:visible", state="detached")

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=re.compile(f"^{name}")).first.click()
        self.settle()

    def choose(self, name, value):
        self(f"select[name={name}]").select_option(value)
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def parse(self, text):
        self.page.get_by_label("Sentence").fill(text)
        self.press("Parse")

    def write(self, text):
        self(".CodeMirror").click()
        self.keys("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)

    def download(self, name):
        with self.page.expect_download() as started:
            self.press(name)
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()

    def moves(self):
        return self(".mp-history td:nth-child(2)").all_text_contents()[1:]

    def fits(self):
        return self.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.fixture
def visit(program, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    visits = []
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program("chromium"))

        def opened(address=None, **how):
            visits.append(Visit(browser, address or (tmp_path / "lab.html").as_uri(), **how))
            return visits[-1]

        yield opened
        assert [error for each in visits for error in each.errors] == []
        browser.close()


@pytest.fixture
def offline(visit, cli, packed):
    assert cli("lab", "--runtime", packed).status == 0
    assert os.path.getsize("lab.html") < 15e6
    yield (lab := visit())
    assert lab.asked == []


def test_parse_and_play(offline, visit, cli):
    lab, text = offline, "My old friend didn't give the dog a bone."
    expect(lab(".mp-tree")).to_contain_text("nsubj")
    lab.parse(text)
    toy = malt.load("sample:en.malt")
    assert lab.moves() == list(map(str, toy.derive(toy.tokenise(text)[0]).moves))
    Path("text.txt").write_text(text)
    assert lab.download("CoNLL-U")[1].decode() == cli("parse", "sample:en.malt", "text.txt").out
    for name, to in ("SVG", "svg"), ("DOT", "dot"), ("TikZ", "tex"):
        drawn = cli("draw", "--text", text, "--to", to).out
        assert lab.download(name) == (f"tree.{to}", drawn.encode())
    lab.keys("ArrowLeft", "ArrowLeft", "ArrowLeft")
    expect(lab(".mp-sheet")).to_contain_text("scores")

    lab.choose("system", "arc-eager")
    by_oracle = malt.derive(toy.parse(text)[0], "arc-eager").moves
    assert lab.moves() == list(map(str, by_oracle))
    expect(lab(".compare .current")).to_contain_text(" ".join(move.kind for move in by_oracle))
    lab.choose("model", "knn.malt")
    lab(".mp-history tbody tr").nth(2).click()
    lab.press("Neighbours")
    expect(lab(".mp-sheet")).to_contain_text("neighbours at")
    link, step = lab.page.url, lab(".mp-structures").inner_text()

    lab.parse(" ")
    expect(lab(".error")).to_contain_text("Type some words")
    lab.parse(f"{MARKUP}/NOUN barks/VERB")
    expect(lab(".mp-tree")).to_contain_text(MARKUP)
    lab.page.go_back()
    expect(lab(".mp-count")).to_contain_text("Step 2 of", timeout=TIMEOUT)

    lab.press("Play", "tab")
    lab.choose("tree", "8")
    lab.keys("l")
    expect(lab("#game .verdict")).to_contain_text("Left-Arc is illegal")
    lab.keys(*"slss")
    expected = cli("check", "sample:economic-news.conllu", "--moves", "SH LA SH SH").out
    assert lab("#game .verdict").inner_text().splitlines()[:4] == expected.splitlines()[:4]
    lab.choose("help", "verdict")
    expect(lab("#game .verdict")).to_have_text("Move 4, SH, is wrong.")
    lab.press("Undo")
    expect(lab("#game .verdict")).to_have_text("SH is right.")

    lab.press("Draw your own")
    lab.page.get_by_label("Words").fill("Birds sing")
    lab.keys("Enter")
    lab.press("ROOT")
    lab.press("sing")
    lab.keys("Enter", "Shift+Tab", "Enter")
    lab.press("Play this tree")
    for move in "Shift", "Left-Arc", "Right-Arc":
        lab.press(move)
    expect(lab("#game .verdict")).to_have_text("Right: the gold tree, in 3 moves.")
    assert lab.page.evaluate("window.hit") is None

    phone = visit(link, width=360)
    phone.settle()
    assert phone(".mp-structures").inner_text() == step and phone.fits()
    phone.page.goto(lab.page.url)
    expect(phone("#game .verdict")).to_contain_text("Right: the gold tree", timeout=TIMEOUT)
    assert phone.fits()


def test_train(offline, cli):
    lab = offline
    lab.press("Train", "tab")
    lab.choose("learner", "perceptron")
    lab.page.get_by_label("Learner options").fill("-i 1000")
    lab(".primary").click()
    expect(lab(".said")).to_contain_text("epochs", timeout=TIMEOUT)
    lab.press("Parse", "tab")  # another Python answers meanwhile
    lab.parse("Birds sing.")
    expect(lab(".mp-tree")).to_contain_text("Birds")
    lab.page.get_by_role("tab", name="Train").click()
    lab.press("Cancel")
    expect(lab(".said")).to_have_text("Cancelled.")

    lab.choose("learner", "knn")
    lab.page.get_by_label("Learner options").clear()
    lab.press("Train")
    cli("train", "sample:en-train.conllu", "--learner", "knn", "--features", "phi5", "-o", "m")
    assert lab.download("Download model") == ("run-1.malt", Path("m").read_bytes())
    cli("parse", "m", "sample:en-test.conllu", "-o", "parsed")
    scores = json.loads(cli("eval", "sample:en-test.conllu", "parsed", "--json").out)
    cells = lab(".runs td").all_text_contents()
    assert cells[1:3] == [f"{scores[name]:.2f}" for name in ("uas", "las")]

    lab.write("p(stack[0])\np(inptu[0])")
    lab.press("Train")
    expect(lab(".error")).to_contain_text("features:2:")
    lab.write("p(stack[0])\np(input[0])")
    dropped = lab.page.evaluate_handle(
        "t => { const d = new DataTransfer(); d.items.add(new File([t], 'gzip.py')); return d }",
        malt.sample("en-test.conllu").read_text(encoding="utf-8"),
    )
    lab(".drop").dispatch_event("drop", {"dataTransfer": dropped})
    lab.press("Train")
    expect(lab(".runs tbody tr")).to_have_count(2)
    expect(lab(".runs .current")).to_contain_text("edited (2)gzip.pya tenth of it")
    lab.page.set_viewport_size({"width": 360, "height": 720})
    assert lab.fits()

    word = lab(".errors .link b").first.inner_text()
    lab(".errors .link").first.click()
    lab.settle()
    expect(lab(".mp-error")).to_contain_text(re.compile(f"{re.escape(word)}|out of reach"))
    expect(lab("[name=model]")).to_have_value("run-2.malt")
    expected = lab(".mp-move, section:visible .mp-error").all_inner_texts()
    lab.page.goto(lab.page.url.replace("run-2", "run-9"))  # as for someone who lacks the run
    expect(lab(".said")).to_contain_text("is not in this page", timeout=TIMEOUT)
    assert lab(".mp-move, section:visible .mp-error").all_inner_texts() == expected


def test_assignments(offline, cli):
    lab = offline
    lab.press("Assignments", "tab")

    def marks_are_the_same(name, code):
        lab.choose("assignment", name)
        lab.write(code)
        lab.press("Check")
        Path(f"{name}.py").write_text(code)
        reports = lab(".report").text_content() + "\n", cli("check", name, f"{name}.py").out
        ours, theirs = (re.sub(r"Error: .*", "", x) for x in reports)  # Pythons word these apart
        assert ours == theirs

    if THOROUGH:
        for name in RIGHT:
            marks_are_the_same(name, RIGHT[name])
            for mistake in MISTAKES[name].values():
                marks_are_the_same(name, edited(name, mistake[:2]))
    marks_are_the_same("smo", RIGHT["smo"])
    expect(lab(".parts .passed")).to_have_count(3)
    marks_are_the_same("oracle", edited("oracle", next(iter(MISTAKES["oracle"].values()))[:2]))
    marks_are_the_same("wellformed", edited("wellformed", ("[[node] for node in", "[[0] for _ in")))
    marks_are_the_same("knn", "from malt_ref import graph")
    marks_are_the_same("lifting", looping := "def lift(heads):\n    while True: print(heads)\n")
    expect(lab(".report")).to_contain_text("lifting.py:2: while True")
    expect(lab(".blamed")).to_be_visible()

    lab.page.reload()
    expect(lab("article h2")).to_contain_text("Assignment 6")
    assert lab.download("Download") == ("lifting.py", looping.encode())
    lab.page.set_viewport_size({"width": 360, "height": 720})
    assert lab.fits()


def test_a_teachers_own_assignment_gets_the_same_marks_as_under_any_python(visit, cli, packed):
    lay_out(within("tiny/", TINY))
    pythons = oldest_python(), sys.executable
    assert (
        cli("lab", "--runtime", packed, "--assignment", "./tiny", "--assignment", "3").status == 0
    )
    lab, scores = visit(), []
    lab.press("Assignments", "tab")
    assert lab("select[name=assignment] option").all_text_contents() == ["tiny", "oracle"]
    expect(lab("article h2")).to_have_text("Twice")
    solutions = {RIGHT_TINY + code: minor for code, minor in NEEDS.items()}
    solutions[RIGHT_TINY.replace("2 * n", "n")] = 10
    for k, (code, minor) in enumerate(solutions.items()):
        lab.write(code)
        lab.press("Check")
        scores.append(lab(".parts .passed").count())
        assert (f"needs Python 3.{minor}" in lab(".warning").text_content()) == (minor > 10)
        lay_out({f"class/s{k:02}.py": code})
    assert scores == [2] * len(NEEDS) + [1]
    for python in pythons:
        rows = rows_of(graded_with(python, "./tiny", "class").stdout).values()
        for row, score, minor in zip(rows, scores, solutions.values(), strict=True):
            assert row["score"] == str(score) or f"needs Python 3.{minor} " in row["note"]


def test_the_light_page_with_a_teachers_own_model_and_trees(visit, cli, packed):
    cli("train", "sample:sv.conllu", "--learner", "knn", "-o", "sv.malt")
    cli("lab", "--model", "sv.malt", "--treebank", "sample:sv.conllu", "--hints", "none")
    files = runtime.files(packed)
    answers = {runtime.address(file): files[file] for file in runtime.CODE}
    lab, [first, second, *_] = visit(answers=answers), malt.read("sample:sv.conllu")
    expect(lab.page.get_by_label("Sentence")).to_have_value(str(first))
    lab.parse(str(second))
    Path("text.txt").write_text(str(second), encoding="utf-8")
    assert lab.download("CoNLL-U")[1].decode() == cli("parse", "sv.malt", "text.txt").out
    lab.page.goto(lab.page.url.partition("#")[0] + "#tab=play&help=rule&moves=SH+SH")
    expect(lab(".made")).to_contain_text("SH SH", timeout=TIMEOUT)
    expect(lab(".goal")).to_contain_text(first.word(1).form)
    expect(lab("#game .verdict")).to_be_empty()
    lab.press("Assignments", "tab")
    expect(lab(".CodeMirror")).to_be_visible(timeout=TIMEOUT)
    assert set(lab.asked) == set(answers)

    changed = runtime.address("pyodide/pyodide.mjs")
    for given in {}, answers | {changed: answers[changed] + b"\n"}:
        page = visit(answers=given).page
        expect(page.locator("#failure")).to_contain_text("malt-ref lab --offline", timeout=TIMEOUT)
        expect(page.locator(".mp-tree")).to_contain_text(first.word(1).form)

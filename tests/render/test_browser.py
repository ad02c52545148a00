"""The player and the SVG in headless Chromium, on local files."""

import re
from itertools import combinations

import pytest

from malt_ref import Derivation, Move, derive
from malt_ref.render.drawing import draw
from malt_ref.render.pages.player import player
from malt_ref.systems import get_system
from tests.render.samples import AWKWARD, CHINESE, FAN, HEARING, HEBREW, NEWS, ODD, Repair
from tests.trees import replay, tree

playwright = pytest.importorskip("playwright.sync_api")

STATE = """player => {
  const all = (selector) => [...player.querySelectorAll(selector)].map((e) => e.textContent);
  const visible = (e) => getComputedStyle(e).visibility === "visible";
  return {
    step: Number(all(".mp-history [aria-current] td")[0]),
    stack: all(".mp-stack span"), context: all(".mp-context span"), buffer: all(".mp-buffer span"),
    labels: [...player.querySelectorAll(".mp-tree .arc text")].filter(visible)
      .map((e) => e.textContent).sort(),
    next: all(".mp-move")[0],
  };
}"""


@pytest.fixture(scope="module")
def page(program):
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program("chromium"))
        yield browser.new_page()
        browser.close()


@pytest.fixture
def visit(page, tmp_path):
    """A function that opens a picture or some HTML. The page must make no error and no request."""
    complaints = []

    def note(event):
        if not getattr(event, "url", "").startswith(tmp_path.as_uri()):
            complaints.append(event)

    def opened(value, ending="html", size=(1280, 720)):
        path = tmp_path / f"page.{ending}"
        path.write_text(value if isinstance(value, str) else value.source(ending), encoding="utf-8")
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.goto(path.as_uri())
        return page

    for event in "pageerror", "request":
        page.on(event, note)
    yield opened
    for event in "pageerror", "request":
        page.remove_listener(event, note)
    assert complaints == []


def state(page, which=0):
    return page.locator(".malt-player").nth(which).evaluate(STATE)


def expected(derivation, k):
    c, forms = derivation.configs[k], ["ROOT", *(word.form for word in derivation.sentence)]
    return {
        "step": k,
        "stack": [forms[node] for node in c.stack],
        "context": [forms[node] for node in sorted(c.context)],
        "buffer": [forms[node] for node in c.buffer],
        "labels": sorted(arc.label for arc in c.arcs),
        "next": str(derivation.moves[k]) if k < len(derivation) else "No more moves",
    }


def test_buttons_keys_slider_and_rows(visit):
    derivation = derive(NEWS)
    page = visit(draw(derivation))
    press, click = page.keyboard.press, lambda name: page.click(f"[data-do={name}]")
    for act, argument, k in [
        (press, "ArrowLeft", 0),
        (click, "forward", 1),
        (click, "forward", 2),
        (click, "back", 1),
        (press, "ArrowRight", 2),
        (press, "End", 16),
        (press, "ArrowRight", 16),
        (press, "ArrowLeft", 15),
        (click, "first", 0),
        (page.locator("input").fill, "9", 9),
        (press, "ArrowRight", 10),  # once, though the slider has the focus
        (page.click, ".mp-history tbody tr:nth-child(9)", 8),
    ]:
        act(argument)
        assert state(page) == expected(derivation, k)
    assert page.text_content(".mp-why") == f"because {derivation.moves[8].reason(NEWS)}"
    assert page.text_content(".arc.new text") == "obj"
    page.click(".mp-kinds .illegal")
    assert page.text_content(".mp-objection").startswith("LA is illegal: the top of the stack")
    press("h")
    assert (state(page)["next"], page.text_content(".mp-why")) == ("?", "")


def test_the_closing_step_is_the_last_step(visit):
    derivation = derive(HEARING, lift="head")
    page, last = visit(draw(derivation)), len(derivation) + 1
    page.evaluate("addEventListener('step', (event) => { window.seen = event.detail; })")
    page.keyboard.press("End")
    assert state(page)["step"] == page.evaluate("seen") == last
    assert state(page)["labels"] == sorted(HEARING.labels[1:])
    assert page.locator(".mp-closing li").all_text_contents() == [str(*derivation.closing)]
    assert derivation.closing[0].reason in page.text_content("[role=status]")
    page.keyboard.press("ArrowLeft")
    assert state(page)["next"] == "closing step" and not page.is_visible(".mp-closing")


def test_a_screen_reader_gets_only_the_present_arcs_and_the_move(visit):
    page = visit(draw(derive(tree([2, 0], ["det", "root"], ["the", "cat"]))))

    def heard():
        return page.get_attribute(".mp-tree svg", "aria-label"), page.text_content("[role=status]")

    assert heard()[0] == "the cat No arcs."
    page.locator("input").fill("2")
    made = "Step 2 of 3: LA+det. It builds det from cat to the."
    assert heard() == (
        "the cat Arcs: det from cat to the.",
        f"{made} Next: RA+root because ROOT(0) is the gold head of cat(2).",
    )
    page.keyboard.press("h")
    assert heard() == ("the cat Arcs: det from cat to the.", made)
    assert "root" not in page.locator(".malt-player").aria_snapshot()


def test_a_player_that_a_script_focuses_takes_the_keys(visit):
    page = visit(f'<!DOCTYPE html><meta charset="utf-8">{player(derive(NEWS))}')
    page.evaluate("document.querySelector('.malt-player').focus()")
    for key, step in ("End", 16), ("ArrowLeft", 15), ("Home", 0), ("ArrowRight", 1), ("Space", 2):
        page.keyboard.press(key)
        assert state(page)["step"] == step
    assert page.text_content("[data-do=play]") == "Pause"


@pytest.mark.parametrize(("width", "fits"), [(660, True), (360, False)])
def test_the_last_tree_fits_if_it_can_be_read_and_else_shows_that_there_is_more(width, fits, visit):
    derivation = derive(tree([*range(2, 17), 0], forms=[f"wo{k}" for k in range(16)]))
    page = visit(draw(derivation), size=(width, 720))
    assert page.is_visible(".mp-more") and page.is_visible(".mp-tree.more-right")
    page.keyboard.press("End")
    assert (page.locator(".mp-tree svg").bounding_box()["width"] <= width) == fits
    assert page.is_visible(".mp-more") != fits
    page.keyboard.press("f")
    assert page.is_visible(".mp-more") == fits


def test_a_large_tree_can_be_scrolled_with_the_keyboard(visit):
    page = visit(draw(derive(FAN)), size=(360, 740))
    page.click(".mp-tree", position={"x": 20, "y": 20})
    page.keyboard.press("ArrowRight")  # after a click, the key still steps
    page.focus(".mp-tree")
    page.keyboard.press("ArrowRight")
    page.wait_for_selector(".mp-tree.more-left")
    assert state(page)["step"] == 1


def test_autoplay_runs_to_the_end_and_stops(visit):
    page = visit(draw(derive(tree([2, 0]))))
    page.select_option("select", label="Fast")
    page.focus(".malt-player")
    page.keyboard.press("Space")
    page.wait_for_selector("text=Step 3 of 3")
    assert page.text_content("[data-do=play]") == "Play"


@pytest.mark.parametrize("system", ["covington-nonprojective", "swap", Repair])
def test_every_step_of_other_systems(system, visit):
    made = derive(HEARING, system)
    derivation = Derivation(made.system, HEARING, made.steps)
    page = visit(draw(derivation))
    page.keyboard.press("End")
    for k in range(len(derivation), -1, -1):
        assert state(page) == expected(derivation, k)
        page.keyboard.press("ArrowLeft")


@pytest.mark.parametrize(("system", "pair"), [("arc-eager", "news had"), ("swap", "Economic news")])
def test_the_words_that_an_arc_could_join_are_outlined(system, pair, visit):
    page = visit(draw(derive(NEWS, system)))
    page.locator("input").fill("3" if system == "arc-eager" else "2")
    assert page.locator(".word.focal").all_text_contents() == pair.split()


def test_words_are_shown_as_written(visit):
    derivation = derive(ODD)
    page = visit(draw(derivation))
    assert state(page)["buffer"] == AWKWARD
    assert page.title() == page.text_content(".mp-sentence") == " ".join(AWKWARD)
    page.keyboard.press("End")
    assert state(page) == expected(derivation, len(ODD))
    assert page.locator(".mp-tree .word text").all_text_contents() == ["ROOT", *AWKWARD]


def test_a_model_shows_its_evidence_and_its_first_error(visit, weak_model):
    derivation = weak_model.derive(HEARING)
    page = visit(draw(derivation))
    page.click("[data-do=error]")
    k = state(page)["step"]
    assert page.text_content(".mp-error").startswith("× First error")
    gold = derivation.gold
    assert set(derivation.configs[k].arcs) <= set(gold.graph.arcs)
    assert page.text_content(".mp-sheet caption").startswith(f"Votes: {derivation.moves[k]} ")
    page.click("text=Features")
    values = page.locator(".mp-sheet td:last-child").all_text_contents()
    assert tuple(values) == derivation.guide.features(derivation.configs[k])
    page.click(".mp-tabs >> text=Why")
    assert page.locator(".mp-sheet table").count() > 0


@pytest.mark.parametrize(
    ("system", "moves", "step", "message"),
    [
        ("arc-eager", "SH SH", 1, "it puts 2 gold arcs out of reach"),
        ("arc-eager", "SH LA+obj RA+root", 1, "the gold label of w1(1) is l1"),
        ("arc-standard", "SH SH", 1, "the oracle would choose LA+l1"),
    ],
)
def test_the_first_error_may_be_a_move_that_builds_no_arc(system, moves, step, message, visit):
    gold, system = tree([2, 0]), get_system(system)
    steps = replay(system, gold, map(Move.read, moves.split()))
    page = visit(draw(Derivation(system, gold, steps, gold)))
    page.keyboard.press("e")
    assert state(page)["step"] == step
    assert page.text_content(".mp-error") == f"× First error: {message}"


def test_two_players_on_one_page_do_not_interfere(visit):
    first, second = derive(NEWS), derive(CHINESE, "arc-standard")
    outputs = [value._repr_html_() for value in (first, second, first, NEWS)]
    page = visit('<!DOCTYPE html><meta charset="utf-8">' + "".join(outputs))
    page.keyboard.press("ArrowRight")  # no player has the focus
    page.locator("[data-do=forward]").nth(1).click()
    page.keyboard.press("ArrowRight")
    shown = [state(page, k) for k in range(3)]
    assert shown == [expected(first, 0), expected(second, 2), expected(first, 0)]


def test_on_a_phone_the_focal_words_stay_in_view(visit):
    page = visit(draw(derive(FAN, "covington-projective")), size=(360, 740))
    page.locator("input").fill("50")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for selector in ".word.focal[data-place=buffer]", ".mp-stack .focal", ".mp-buffer .focal":
        box = page.locator(selector).bounding_box()
        assert 0 <= box["x"] <= 360 - box["width"]


def test_no_text_overlaps_or_is_cut_off(visit, weak_model):
    wide = tree([2, 0, 2, 3], forms=["WWWmmm", "ЖЩЮшщ", "Ωραίος", "شمس"])
    for picture in [
        *map(draw, (ODD, CHINESE, FAN, wide, derive(HEARING, "covington-nonprojective"))),
        draw(weak_model.parse(HEARING), gold=HEARING),
        draw(weak_model.derive(HEARING), step=12),
        draw(HEARING, lift="head+path"),
    ]:
        page = visit(picture, "svg")
        paper, *boxes = page.evaluate(
            "[...document.querySelectorAll('.paper, text')].map((e) => e.getBBox())"
            ".map((b) => [b.x, b.y + b.height / 6, b.x + b.width, b.y + b.height * 5 / 6])"
        )
        assert len(boxes) > 10
        assert all(paper[0] < box[0] and box[2] < paper[2] for box in boxes)
        for a, b in combinations(boxes, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_hidden_moves_are_not_given_away_by_the_legend(visit):
    gold, system = tree([2, 0, 2]), get_system("arc-eager")
    steps = replay(system, gold, map(Move.read, ["SH", "LA+l1", "RA+root", "RA+x"]))
    page = visit(draw(Derivation(system, gold, steps, gold)))
    key = page.locator(".mp-legend >> text=gold label")
    assert key.is_visible()
    page.keyboard.press("h")
    assert not key.is_visible()
    page.keyboard.press("End")
    assert key.is_visible()


def test_a_new_arc_that_is_non_projective_shows_both(visit):
    page = visit(draw(derive(HEARING, "swap")))
    page.locator("input").fill("13")
    assert page.text_content(".mp-tree .arc.new text") == "nmod"
    strokes = "paths => paths.map((path) => getComputedStyle(path).stroke)"
    halo, line, *_ = page.locator(".mp-tree .arc.new path").evaluate_all(strokes)
    page.keyboard.press("End")
    old = page.locator(".mp-tree .arc:has-text('nmod') path").evaluate_all(strokes)
    plain = page.locator(".mp-tree .arc:has-text('aux') path").evaluate_all(strokes)
    assert line == old[0] and len({halo, line, plain[0]}) == 3


@pytest.mark.parametrize("size", [(360, 740), (1280, 720)])
def test_a_long_sentence_is_followed_at_a_size_that_can_be_read(size, visit):
    page = visit(draw(derive(tree(range(600)))), size=size)
    page.locator("input").fill("450")
    assert page.locator(".mp-history tbody tr").count() < 600
    assert (state(page)["step"], state(page)["stack"][-1]) == (450, "w450")
    for word in page.locator(".word.focal text").all():
        box = word.bounding_box()
        assert 0 <= box["x"] <= size[0] - box["width"] and box["height"] >= 13


@pytest.mark.parametrize(("direction", "leftwards"), [("auto", True), ("ltr", False)])
def test_a_hebrew_sentence_runs_from_the_right_and_its_arcs_stay_true(direction, leftwards, visit):
    page = visit(draw(derive(HEBREW, "arc-standard-stack"), direction=direction))
    page.locator("input").fill("2")

    def places(selector):
        return [each.bounding_box()["x"] for each in page.locator(selector).all()]

    for selector in ".mp-tree .word", ".mp-stack span, .mp-buffer span":
        assert len(places(selector)) == 4
        assert places(selector) == sorted(places(selector), reverse=leftwards)
    for step, column, count in (2, 3, 3), (3, 5, 2):  # a stack, and head → dependent
        words = places(f".mp-history tr:nth-child({step + 1}) td:nth-child({column}) bdi")
        assert len(words) == count and words == sorted(words)


@pytest.mark.parametrize("trusted", [True, False])
def test_a_notebook_shows_each_picture_once(trusted, visit):
    """An untrusted notebook drops style sheets, scripts and inline SVG."""
    html = NEWS._repr_html_() + derive(NEWS)._repr_html_()
    html = html if trusted else re.sub(r"(?s)<(style|script)>.*?</\1>", "", html)
    page = visit(f'<!DOCTYPE html><meta charset="utf-8">{html}')
    counts = [page.locator(f"{what}:visible").count() for what in ("img", "svg:has(.word)")]
    assert counts == ([0, 2] if trusted else [2, 0])

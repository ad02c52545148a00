"""Tests of the Python functions that the lab page calls. They need no browser."""

import json
from functools import partial
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.lab import answer, links, parse, play, train
from malt_ref.render.content.mistakes import mistakes
from malt_ref.systems import SYSTEMS
from tests.render.samples import HEARING, NEWS

BIRDS = {"sentence": "Birds sing", "heads": "2 0", "labels": "nsubj root", "system": "arc-eager"}


def ask(function, **arguments):
    return json.loads(answer(function, json.dumps(arguments), lambda *_: None))


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("lab") / "weak.malt"
    malt.train(malt.read("sample:en-train.conllu")[:30], learner="knn").save(path)
    return str(path)


def test_a_link_holds_a_tree_whose_words_have_spaces():
    tree = malt.sentence(["Hà Nội", "đẹp"], [2, 0], ["a b", None], ["PROPN", "ADJ"])
    assert links.tree(links.fields(tree, whole=True)).words == tree.words


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_system_is_shown_and_played_to_the_end(model, system):
    link = links.fields(NEWS) | {"system": system, "help": "rule"}
    assert ask(parse.view, model=model, link=link)["system"] == system
    moves = " ".join(move.kind for move in malt.derive(NEWS, system).moves)
    assert ask(play.view, link=link | {"moves": moves})["said"][0].startswith("Right: the gold")


def test_moves_that_the_model_would_not_make_still_lead_to_their_step(model):
    view = ask(parse.view, model=model, link={"sentence": "The dog barked.", "moves": "RA+x RA"})
    assert [move.partition("+")[0] for move in view["moves"][:2]] == ["RA", "RA"]
    assert view["moves"][0] == "RA+x" and 'value="2" aria-label="Step"' in view["player"]


def test_crossing_arcs_are_lifted_or_named(model):
    link = links.fields(HEARING) | {"system": "arc-hybrid", "help": "none"}
    assert "lifted" in ask(parse.view, model=model, link=link)["notes"][0]
    assert "Choose another system" in ask(play.view, link=link)["said"][1]


@pytest.mark.parametrize(
    "change, message",
    [
        ({"heads": "2 1"}, "do not form a tree"),
        ({"heads": "2"}, "has no head"),
        ({"heads": ""}, "head"),
        ({"system": "os.py:system"}, "unknown system"),
        ({"root": "x"}, "unknown root"),
        ({"moves": "SH XX"}, "illegal"),
        ({"moves": "RE"}, "illegal"),
        ({"sentence": "a " * 101, "heads": "0 " * 101, "labels": ""}, "shorten it"),
    ],
)
def test_a_bad_link_gets_a_message(model, change, message):
    for function in partial(parse.view, model), play.view:
        assert message in ask(function, link=BIRDS | {"help": "rule"} | change)["error"]


@pytest.mark.parametrize(
    "level, right, wrong",
    [
        ("none", [], []),
        ("verdict", ["LA+nsubj is right."], ["Move 2, RA+root, is wrong."]),
        ("arc", ["LA+nsubj is right."], ["  ROOT(0) -root→ sing(2)"]),
        (
            "rule",
            ["LA+nsubj is right, because sing(2) is the gold head of Birds(1)."],
            ["The right move was LA+nsubj, because sing(2) is the gold head of Birds(1)."],
        ),
    ],
)
def test_each_kind_of_help_tells_no_more_than_its_name(level, right, wrong):
    link = BIRDS | {"help": level}
    good, bad = (ask(play.view, link=link | {"moves": moves}) for moves in ("SH LA", "SH RA"))
    assert good["said"] == right
    assert bad["said"][-1:] == (wrong or ["The parse has ended."])
    assert ("×" in bad["progress"]) == (level in ("arc", "rule"))


def test_a_drawing_becomes_a_link_only_once_it_is_a_tree():
    def drawn(*heads):
        return ask(play.drawing, forms=["a", "b"], heads=heads, labels=[None, None])

    assert (drawn(2, None)["said"], drawn(2, None)["link"]) == (
        "1 word still without a head.",
        None,
    )
    assert "not a tree" in drawn(2, 1)["said"] and not drawn(2, 1)["link"]
    assert drawn(2, 0)["link"]["heads"] == "2 0"


def trained(treebank, test=None):
    settings = {"system": "arc-eager", "learner": "knn", "options": "", "features": "p(stack[0])"}
    return ask(train.run, treebank={"name": treebank}, test=test, **settings)


def test_each_error_of_a_run_opens_at_a_move_that_is_marked_wrong():
    run = trained("sample:en-test.conllu")
    errors = [(each["link"], error[0]) for each in run["wrong"] for error in each["errors"]]
    words = sum(map(len, malt.read("sample:en-test.conllu")[9::10]))
    assert f"{100 * (1 - len(errors) / words):.2f}" == run["las"]
    parse.loaded.cache_clear()
    for link, node in errors[:12]:
        derivation, step, *_ = parse._shown(run["file"], link | {"word": str(node)}, None)
        assert step in mistakes(derivation) or step == derivation.last_step > len(derivation)


def test_a_small_treebank_keeps_one_sentence_for_testing():
    assert trained("sample:sv.conllu")["sizes"] == {"features": 1, "treebank": 7, "test": 1}
    assert "“Test on”" in trained("sample:economic-news.conllu")["error"]


@pytest.mark.parametrize(
    "content, control",
    [("på\tX\t0\troot\n".encode("latin-1"), "“Encoding”"), (b"Just some text.\n", "“Columns”")],
)
def test_a_message_names_a_control_and_no_flag(content, control):
    Path("file").write_bytes(content)
    message = ask(train.size, treebank={"name": "file"})["error"]
    assert control in message and "--" not in message


@pytest.mark.parametrize(
    "text, nodes",
    [
        ("Birds sing here.", [0, 1, 2, 3]),
        ("Small Birds sing here", [0, 2, 3, 4]),
        ("Dogs sing here", [0, 1, 2, 3]),
        ("Birds sing there.", [0, 1, 2, 3]),
        ("Birds here", [0, 1, None, 2]),
    ],
)
def test_the_words_of_a_drawing_keep_their_arcs_after_an_edit(text, nodes):
    assert ask(play.words, text=text, before=["Birds", "sing", "here"])["nodes"] == nodes


@pytest.mark.parametrize(
    "link, hidden",
    [
        ({"sentence": "birds  sing!"}, True),
        (BIRDS, True),
        ({"sentence": "Dogs bark", "heads": "2 0"}, True),
        ({"sentence": "Dogs bark", "heads": "2 0", "system": "swap"}, True),
        ({"sentence": "Dogs bark", "system": "swap"}, False),
    ],
)
def test_the_moves_of_an_exercise_are_hidden(model, link, hidden):
    asked = {"model": model, "link": link, "exercises": ["Birds sing"]}
    assert ("moves" not in ask(parse.view, **asked)) == hidden
    assert (ask(parse.comparison, **asked)["rows"] == []) == hidden
    first_step = asked | {"link": link | {"moves": ""}}
    assert ("step" not in ask(parse.download, to="svg", **first_step)["name"]) == hidden


def test_a_link_can_open_the_closing_step():
    link = {"sentence": "What did you talk to him about?"}
    last = ask(parse.view, model="sample:en.malt", link=link)
    assert last["step"] == len(last["moves"]) + 1
    link["moves"] = " ".join(last["moves"])
    for more, step in ({}, last["step"] - 1), ({"closing": "yes"}, last["step"]):
        assert ask(parse.view, model="sample:en.malt", link=link | more)["step"] == step

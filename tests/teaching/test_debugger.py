import io
import os
import random
import select
import subprocess
import sys
from dataclasses import replace

import pytest

import malt_ref as malt
from malt_ref.guide import Guide
from malt_ref.support.errors import IllegalMove, MaltError
from malt_ref.systems import Move, get_system
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.teaching.debugger import Debugger
from malt_ref.teaching.debugger.prompt import Prompt
from tests.teaching.brute import BUILT_IN, DuckTypedSystem, endings, state, wanted
from tests.trees import all_heads, replay, tree

NEWS = malt.sample("economic-news.conllu")
[GOLD] = malt.read(NEWS)
COMMAND = ["debug", str(NEWS)]


@pytest.fixture(scope="module")
def model():
    return malt.train(malt.read(malt.sample("en-train.conllu"))[:40], learner="knn")


class Terminal(io.StringIO):
    def isatty(self):
        return True


def session(debugger, *commands, screen=io.StringIO):
    out = screen()
    Prompt(debugger, io.StringIO("".join(f"{line}\n" for line in commands)), out).run()
    return out.getvalue()


@pytest.mark.parametrize("system", BUILT_IN, ids=repr)
def test_by_default_it_makes_the_oracles_moves(system):
    assert Debugger(GOLD, system).run().steps == list(malt.derive(GOLD, system))


@pytest.mark.parametrize("system", [*BUILT_IN, get_system(DuckTypedSystem(ArcEager()))], ids=repr)
def test_after_any_moves_it_finds_the_tree_if_that_can_be_found(system):
    table, chance = endings(system, 4), random.Random(3)
    for gold in map(tree, chance.sample(all_heads(4), 30)):
        d = Debugger(gold, system)
        for _ in range(chance.randint(1, 3)):
            d.move(chance.choice(system.legal(d.config)))
        ends, want = table[state(d.config)][1], wanted(system, gold)
        derivable = want in table[state(system.initial(gold))][1]
        missing = len(system.missing(d.run().config, gold))
        assert system.terminal(d.config)
        assert (missing == 0) == (want in ends)
        if derivable and hasattr(system, "cost"):
            assert missing == min(sum(a != b for a, b in zip(end, want)) for end in ends)


def test_a_word_whose_head_is_lost_does_not_block_other_arcs():
    d = Debugger(GOLD, "arc-standard-stack").goto(6).move("SH RA").run()  # effect is removed
    assert [loss.arc.dependent for loss in d.lost()] == [4, 5, 8]


def test_moving_forwards_and_backwards():
    d = Debugger(GOLD)
    assert [d.step(3).position, d.back().position, d.goto(99).position] == [3, 2, 16]
    assert d.next is None and d.back(99).position == 0
    assert str(d.move("shift left-arc").steps[-1].move) == "LA+amod"
    with pytest.raises(IllegalMove, match="must have a head"):
        d.move("SH RE")
    assert d.position == 2 and d.restart().steps == []


@pytest.mark.parametrize(
    "what, stops",
    [
        ("RE", [13, 14]),
        ("left-arc(amod)", [1, 6, 10]),
        ("label nsubj", [3]),
        ("obj", [7]),
        ("word news", [1, 2, 3]),
        ("word 9", [15]),
        ("7", [7]),
        ("step 16", [16]),
        ("error", []),
    ],
)
def test_breakpoints(what, stops):
    d, found = Debugger(GOLD), []
    d.break_on(what)
    while d.run().stopped_by:
        found.append(d.position)
    assert found == stops


def test_it_stops_once_before_a_models_first_error(model):
    stopped = 0
    for gold in malt.read(malt.sample("en-test.conllu"))[:12]:
        d = Debugger(gold, model=model)
        d.break_on("error")
        if d.run().stopped_by:
            stopped += 1
            assert d.lost() == [] and "\nerror" not in str(d)
            assert "\nerror" in str(d.step())
        assert d.run().stopped_by is None
        assert d.derivation.moves == model.derive(gold).moves
    assert stopped > 5


def test_a_beams_path_is_followed_until_the_user_leaves_it(model):
    class Contrary(Guide):
        def steps(self, sentence):
            return replay(self.system, sentence, [Move("RA", "x")] * len(sentence))

    greedy = model.parser
    beam = replace(model, parser=Contrary(greedy.system, greedy.features, greedy.classifier))
    d = Debugger(GOLD, model=beam)
    assert str(d.move("RA").next.move) == "RA+x"
    assert d.move("SH").next.move == greedy.decide(d.config)


def test_why_and_features_with_a_model(model):
    d = Debugger(GOLD, model=model).step()
    assert "oracle  LA+amod: news(2) is the gold head" in d.why()
    assert ["w(stack[0])", "Economic(1)", "Economic"] in map(str.split, d.features().splitlines())
    assert d.why(last=True).startswith("last    SH: ")
    own = d.next.move
    assert d.move("RA+x").why(last=True).startswith(f"last    RA+x: you chose it\nmodel   {own}: ")


@pytest.mark.parametrize(
    ("ranking", "output"),
    [
        (
            "RE LA SH RA+x",
            ["illegal RE would have won, but the top of the stack must not be the root"],
        ),
        ("SH RE LA RA+x", []),
    ],
)
def test_why_shows_an_illegal_move_only_if_it_would_have_won(ranking, output, model):
    class Stubborn:
        def rank(self, instance):
            return ranking.split()

    guide = replace(model.parser, classifier=Stubborn())
    first, _, *rest = Debugger(GOLD, model=replace(model, parser=guide)).why().splitlines()
    assert (first, rest) == ("next    SH: the runner-up is RA+x", output)


@pytest.mark.parametrize(
    ("typed", "intended"),
    [("stack", "show"), ("prev", "back"), ("feautres", "features"), ("Explain", "why")],
)
def test_an_unknown_word_is_not_taken_for_a_move(typed, intended):
    assert f"*** there is no command {typed!r}; did you mean {intended}?" in session(
        Debugger(GOLD), typed
    )


def test_a_model_needs_no_gold_tree(model):
    bare = GOLD.with_arcs([None] * 10, [None] * 10)
    output = session(
        Debugger(bare, model=model), "why", "lost", "break error", "SH LA", "c", "tree"
    )
    assert output.count("*** this sentence has no gold tree") == 2
    assert "the parse has ended" in output


def test_lost_shows_costs_only_where_the_system_has_them():
    output = session(Debugger(GOLD), "SH SH", "lost")
    assert "news(2) -amod→ Economic(1): lost at step 2, by SH" in output
    assert ["LA", "0", "nothing"] in map(str.split, output.splitlines())
    output = session(Debugger(GOLD, "arc-standard-stack"), "goto 14", "lost", "SH", "lost")
    assert "cost" not in output and "the tree, though no single arc" in output
    assert "No gold arc is lost.\nThe gold tree went out of reach at step 15, by SH." in output


def test_a_tree_that_the_system_cannot_derive_can_still_be_stepped_through():
    output = session(Debugger(tree([3, 0, 2])), "c", "lost")
    assert "is non-projective" in output and "1 gold arc missing" in output


def test_a_system_that_never_ends_is_stopped():
    class Idle(ArcEager):
        def effect(self, c, move):
            return c

    with pytest.raises(MaltError, match="has not ended"):
        Debugger(tree([0]), Idle()).run()


def test_an_empty_line_repeats_and_nonsense_is_survived():
    d = Debugger(GOLD)
    bad = ["back", "step x", "goto", "goto -1", "break nowhere", "clear 9", "help me", "stpe", "?!"]
    output = session(d, "", *bad, "tree x", "RE", "step 2", "", "quit", "step")
    assert d.position == 4 and output.count("\n*** ") == len(bad) + 2


def test_control_characters_in_words_do_not_reach_the_terminal():
    gold = tree([2, 0], forms=["\x1b[2J", "{0}"], labels=["\x07", "{1}"])
    commands = ["break word 1", "c", "why", "SH", "lost", "features", "tree", "table", "tree gold"]
    output = session(Debugger(gold), *commands)
    assert "\x1b" not in output and "\x07" not in output and "{0}(2) is the gold head" in output


def test_colour_needs_a_terminal_and_obeys_no_color(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[" in session(Debugger(GOLD), screen=Terminal)
    assert "\x1b[" not in session(Debugger(GOLD))
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b[" not in session(Debugger(GOLD), screen=Terminal)


def test_from_a_pipe():
    command = [sys.executable, "-m", "malt_ref", *COMMAND]
    done = subprocess.run(command, input=b"\xff\r\nstep\r\n\r\nwhy", capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"(malt) why\nlast    LA+amod: news(2) is the gold head" in done.stdout


@pytest.mark.parametrize("readline", [True, False])
def test_on_a_terminal(readline):
    pty = pytest.importorskip("pty")
    block = "" if readline else "sys.modules['readline'] = None;"
    code = f"import sys; {block} from malt_ref.cli import main; sys.exit(main({COMMAND!r}))"
    ours, theirs = pty.openpty()
    env = {**os.environ, "TERM": "dumb", "INPUTRC": os.devnull}
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    child = subprocess.Popen([sys.executable, "-c", code], env=env, **streams)
    os.close(theirs)

    def answer_to(keys):
        os.write(ours, keys)
        output = b""
        while not output.endswith(b"\n(malt) "):
            assert select.select([ours], [], [], 20)[0], output
            output += os.read(ours, 4096)
        return output.decode()

    try:
        assert "step 0" in answer_to(b"")
        assert "step 1: SH" in answer_to(b"ste\t\n" if readline else b"step\n")
        assert "LA+amod (yours)" in answer_to(b"LA+am\t\n" if readline else b"la\n")
        assert "step 3: SH" in answer_to(b"\x10\x10\n" if readline else b"s\n")  # history
        assert "word news(2)" in answer_to(b"br\tw\tn\t\n" if readline else b"b news\n")
        os.write(ours, b"quit\n")
        assert child.wait(60) == 0
    finally:
        child.kill()
        os.close(ours)

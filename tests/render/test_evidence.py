"""With each learner: `why` explains the move that was made, and every answer fits the screen."""

import pickle
import re
from dataclasses import replace

import pytest

import malt_ref as malt
from malt_ref.guide import Guide, forced_move
from malt_ref.render.text import width
from malt_ref.teaching.debugger import Debugger
from malt_ref.teaching.debugger.prompt import COMMANDS, LONG
from tests.conftest import some
from tests.teaching.test_debugger import session

TRAIN = malt.read(malt.sample("en-train.conllu"))[::25]
TEST = malt.read(malt.sample("en-test.conllu"))
SPLIT = {"split": "p(input[0])", "split_threshold": 40}
LEARNERS = {
    "perceptron": {"learner_options": "-i 3"},
    "beam": {"learner_options": "-i 3", "beam": 3},
    "knn": {"learner": "knn"},
    "split knn": {"learner": "knn", **SPLIT},
    "igtree": {"learner": "knn", "learner_options": "-a 1"},
    "svm": {"learner": "svm"},
    "split svm": {"learner": "svm", "learner_options": "-b 1", **SPLIT},
    "one-versus-all": {"learner": "svm", "learner_options": "-M ova"},
    "maxent": {"learner": "maxent"},
    "linear-svm": {"learner": "linear-svm"},
}
NUMBER = r"(-?[\d,]*\.?\d+(?:e[-+]?\d+)?)"


def trained(name):
    return malt.train(TRAIN, tagger="none", **LEARNERS[name])


def stated(claim):
    """Return the margin, or the one or two vote totals, that a claim states."""
    if votes := re.match(rf"\S+ {NUMBER}(?: and \S+ {NUMBER})?, from", claim):
        return [float(vote.replace(",", "")) for vote in votes.groups() if vote]
    way, size = re.search(rf": (a tie|a margin of |behind by ){NUMBER}?", claim).groups()
    return [float((size or "0").replace(",", "")) * (-1 if "behind" in way else 1)]


def explains_each_step(model, sentences):
    explained = steps = 0
    for sentence in sentences:
        d = Debugger(sentence.with_arcs(*[[None] * (len(sentence) + 1)] * 2), model=model)
        decide, decisions = d.evidence.decision, []
        d.evidence.decision = lambda *at: decisions.append(decide(*at)) or decisions[-1]  # noqa: B023
        while step := d.next:
            assert d.why().startswith(f"next    {step.move}: ")
            _, runner_up, _, blocked, comparisons, _ = decisions[-1]
            legal = d.system.legal(d.config)
            assert runner_up is None or (runner_up != step.move and runner_up.kind in legal)
            assert not blocked or malt.Move.read(blocked.split()[0]).kind not in legal
            for comparison in (comparison for comparison in comparisons if comparison.totals):
                # The last row but one sums all the terms that are not shown.
                *terms, _ = comparison.table(3).rows
                claimed = stated(comparison.claim)
                sums = [sum(row[k] for row in terms) for k in range(-len(claimed), 0)]
                assert sums == pytest.approx(claimed, abs=1e-4, rel=5e-3), comparison.claim
            explained += any(comparison.totals for comparison in comparisons)
            steps += not forced_move(d.system, d.config)
            d.step()
    assert explained > 0.85 * steps > 10 * len(sentences)


def fits_the_screen(model):
    sentence = next(s for s in TEST if len(s) >= 20)
    asking = [*LONG, "why last", "tree gold", "help", *(f"help {name}" for name in COMMANDS)]
    moving = ["step 7", "RA", "SH", "back 2", "goto 25", "break error", "continue", "restart"]
    commands = [line for move in [*moving, "clear", "continue"] for line in (move, *asking)]
    assert {line.split()[0] for line in commands} > set(COMMANDS) - {"quit"}
    for answer in session(Debugger(sentence, model=model), *commands).split("(malt) "):
        lines = answer.splitlines()
        assert len(lines) < 24 and max(map(width, lines), default=0) <= 80, answer


def test_the_network_explains_itself_within_the_screen():
    model = malt.train(
        TRAIN[:20], learner="neural", learner_options="-h 8 -i 3 -b 8", tagger="none"
    )
    fits_the_screen(model)
    answer = session(Debugger(TEST[0], model=model), "step 3", "why")
    assert re.search(
        r"(?ms)^softmax \S+ has probability.*^blanked the margin.*^similar for", answer
    )


@pytest.mark.parametrize("name", LEARNERS)
def test_each_learner_explains_each_step_within_the_screen(name, monkeypatch):
    model = trained(name)
    fits_the_screen(model)
    monkeypatch.setenv("LINES", "8")  # short answers are quicker
    explains_each_step(model, some(TEST, 5))


def test_the_width_is_the_terminals_and_all_lifts_the_limit_on_lines(monkeypatch):
    d = Debugger(TEST[0], model=trained("svm")).step(3)
    monkeypatch.setenv("COLUMNS", "50")
    short, whole = (
        answer.splitlines() for answer in session(d, "why", "why all").split("(malt) ")[1:3]
    )
    assert max(map(width, short + whole)) <= 50
    assert "`why all`" in short[-1] and len(short) < 24 < len(whole)


def test_a_beam_shows_the_derivations_that_compete():
    d = Debugger(TEST[0], model=trained("beam")).step(2)
    rows = [line.split() for line in d.why().splitlines() if re.match(r" +[123]  ", line)]
    assert sorted(row[0] for row in rows) == ["1", "2", "3"]
    assert [row[-1] == "wins" for row in rows] == [True, False, False]
    assert rows[0][-3] == str(d.next.move)
    assert "not in the beam's best derivation" in d.restart().move("SH SH RA+odd SH SH").why()


@pytest.mark.parametrize("name", ["knn", "split knn", "igtree"])
def test_a_neighbour_names_the_training_step_that_it_came_from(name, tmp_path):
    trained(name).save(tmp_path / "m.malt")
    # With `--jobs`, a model is pickled and sent to other processes.
    model = malt.load(tmp_path / "m.malt")
    origins = pickle.loads(pickle.dumps(model.parser.origins))
    assert origins.state == model.parser.origins.state
    d = Debugger(TEST[1], model=model)
    for position, step in enumerate(model.derive(TEST[1])):
        near = d.evidence.decision(step, position).neighbourhood
        for member in near.members[:5] if near else ():
            number, k, _ = near.origin(member)
            gold = model.derive(TRAIN[number - 1]).gold
            there = malt.derive(gold, model.parser.system).steps[k]
            values = dict(zip(model.parser.features.names, model.parser.features(there.before)))
            stored = [f.values[f.column[member.row]] for f in near.voters.memory.features]
            assert (str(there.move), [values[n] for n in near.voters.names]) == (
                member.class_name,
                stored,
            )
    heading, words, *_ = d.step(2).neighbour(1).splitlines()
    number = int(re.fullmatch(r"neighbour 1: training sentence (\d+), step \d+", heading)[1])
    assert str(TRAIN[number - 1]).startswith(words.removeprefix("words   "))


def test_a_model_that_holds_no_origins_still_shows_its_neighbours():
    model = trained("knn")
    old = Guide(model.parser.system, model.parser.features, model.parser.classifier)
    d = Debugger(TEST[1], model=replace(model, parser=old)).step(2)
    assert re.search(r"^  1 +\? +\? ", d.why(), re.MULTILINE)
    assert "train it again" in d.neighbour(1)

"""Batching changes the order of the work on sentences, but never the results."""

import os
import random
import select
import subprocess
import sys
from dataclasses import replace

import pytest

import malt_ref as malt
from malt_ref import formats
from malt_ref.fast import batching
from malt_ref.fast.learners import linear
from malt_ref.fast.text import FastTagger
from malt_ref.model import preprocessor, streaming
from malt_ref.systems.arc_hybrid import ArcHybrid
from malt_ref.text.tokens import text_of

TRAIN = malt.read(malt.sample("en-train.conllu"))[::8]
TEST = malt.read(malt.sample("en-test.conllu"))[::6]
QUICK = {"features": ["p(stack[0]) & p(input[0])", "lemma(stack[0])"], "learner_options": "-i 2"}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(preprocessor, "ENOUGH_TOKENS", 0)
        malt.train(TRAIN, **QUICK).save(path := tmp_path_factory.mktemp("batching") / "model")
    return path


class Multiplier:
    def __init__(self, factor):
        self.factor, self.rounds = factor, []

    def answers(self, questions):
        self.rounds.append(len(questions))
        return [self.factor * question for question in questions]


@pytest.mark.parametrize("live", [1, 3, 50])
def test_each_task_gets_its_own_answers_and_results_keep_their_order(live):
    double, triple = Multiplier(2), Multiplier(3)

    def task(n):
        total = 0
        for k in range(n):
            total += yield (triple if k % 2 else double), n
        return total

    lengths = [0, 0, 0, 0, *random.Random(1).choices(range(6), k=30)]
    expected = [n * (2 * ((n + 1) // 2) + 3 * (n // 2)) for n in lengths]
    assert batching.run(map(task, lengths), live) == expected
    assert max(double.rounds) == min(live, sum(map(bool, lengths)))
    assert batching.run([]) == []


@pytest.mark.filterwarnings("ignore::malt_ref.MaltWarning")
@pytest.mark.parametrize("few", [1, 10**9])
def test_the_tagger_and_the_tokeniser_give_the_plain_answers(path, monkeypatch, few):
    monkeypatch.setattr(linear, "FEW", few)
    fast, plain = malt.load(path), malt.load(path, plain=True)
    assert isinstance(fast.preprocessor.tagger, FastTagger)
    assert not isinstance(plain.preprocessor.tagger, FastTagger)
    text = " ".join(map(text_of, TEST)) + " See a.b.c/d?x=1,(e)!! 3.5km… 猫。"
    assert fast.parse(text) == plain.parse(text)
    chance = random.Random(1)
    for columns in ["upos"], ["xpos", "feats"], ["lemma", "upos", "xpos", "feats"]:

        def with_blanks(word, columns=columns):
            word = word._replace(upos="NEW") if chance.random() < 0.05 else word
            return word._replace(**{name: "_" for name in columns if chance.random() < 0.9})

        given = [replace(tree, words=tuple(map(with_blanks, tree))) for tree in TEST]
        assert fast.parse(given) == plain.parse(given)
    assert fast.parse(TEST, retag=True) == plain.parse(TEST, retag=True)


def test_a_file_is_read_one_batch_ahead_at_most(path, monkeypatch):
    monkeypatch.setattr(streaming, "BATCH_WORDS", 1000)
    model, read = malt.load(path), []
    trees = model.stream(read.append(tree) or tree for tree in TEST * 20)
    first = next(trees)
    assert 1 < len(read) < 200
    assert [first, *trees] == [model.parse(tree) for tree in TEST] * 20


def test_a_sentence_that_comes_from_no_file_does_not_wait_for_the_next(path):
    read = []
    typed = (read.append(line) or malt.sentence(line) for line in ["Dogs bark", "Cats purr", "Hi"])
    for number, _ in enumerate(malt.load(path).stream(typed), 1):
        assert len(read) == number
    assert len(read) == 3


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_trees_before_an_error_are_still_written(path, cli, tmp_path, jobs):
    malt.write(TEST * 3, file := tmp_path / "in")
    good = cli("parse", path, file).out
    with file.open("a") as end:
        end.write("1\ttoo\tfew\n")
    status, out, err = cli("parse", path, file, "--jobs", jobs)
    assert (status, out) == (2, good) and "3 columns" in err


class Stateful(ArcHybrid):
    def initial(self, sentence):
        object.__setattr__(self, "current", sentence)
        return super().initial(sentence)

    def effect(self, c, move):
        assert c.sentence is self.current
        return super().effect(c, move)


def test_a_users_system_gets_one_sentence_at_a_time():
    own, usual = (malt.train(TRAIN[::9], system=s, **QUICK) for s in (Stateful(), ArcHybrid()))
    assert own.parse(TEST) == usual.parse(TEST)


@pytest.mark.parametrize("words", [[], ["-"]])
def test_a_sentence_typed_at_a_terminal_is_parsed_at_once(path, words):
    ours, theirs = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-m", "malt_ref", "parse", str(path), *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, stdin=theirs, **pipes) as run:
        try:
            for number, line in enumerate([b"Dogs bark", b"Cats/NOUN purr/VERB", b"Owls \xff"], 1):
                os.write(ours, line + b"\n\n")
                assert select.select([run.stdout], [], [], 60)[0], "it is waiting for more"
                tree = os.read(run.stdout.fileno(), 9999).decode()
                assert f"# sent_id = {number}\n" in tree and f"1\t{line[:4].decode()}\t" in tree
            os.write(ours, b"\x04")
            assert run.wait(60) == 0 and b"Type a sentence" in run.stderr.read()
        finally:
            run.kill()
            os.close(ours), os.close(theirs)


@pytest.mark.parametrize(
    "pasted",
    [
        b"Dogs\tNOUN\nbark\tVERB\n",
        b"\n" + formats.to_text([malt.sentence("Dogs bark")]).encode(),
        b"1 Dogs 2 nsubj\n2 bark 0 root\n",
        b"word,head,label\nDogs,2,nsubj\nbark,0,root\n",
        b"nsubj(bark-2, Dogs-1)\nroot(ROOT-0, bark-2)\n",
    ],
)
def test_a_treebank_pasted_into_a_terminal_is_read_as_one(path, pasted):
    ours, theirs = pytest.importorskip("pty").openpty()
    os.write(ours, pasted + b"\x04")
    command = [sys.executable, "-m", "malt_ref", "parse", str(path), "-", "--to", "tab"]
    done = subprocess.run(command, stdin=theirs, capture_output=True, text=True, timeout=60)
    os.close(ours), os.close(theirs)
    assert [row.split("\t")[0] for row in done.stdout.splitlines()] == ["Dogs", "bark", ""]

"""Test the tokeniser and tagger that are learnt from a treebank, from raw text to tagged words."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import malt_ref as malt
from malt_ref.formats import text
from malt_ref.graph import Sentence, Word
from malt_ref.text.evidence import EDGE
from malt_ref.text.multiwords import Multiwords
from malt_ref.text.tokeniser import LearntTokeniser, _sentence_examples
from malt_ref.text.tokens import text_of, tokens

INPUTS = Path(__file__).parents[1] / "inputs" / "text"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
TRAIN, TEST = (malt.read(malt.sample(f"en-{part}.conllu")) for part in ("train", "test"))
QUICK = {"features": ["p(stack[0]) & p(input[0])", "lemma(input[0])"], "learner_options": "-i 1"}


@pytest.fixture(scope="module")
def toy():
    return malt.load("sample:en.malt")


@pytest.fixture(scope="module")
def tokeniser():
    return text.Tokeniser(
        LearntTokeniser.train(TRAIN).cut, Multiwords.train(TRAIN).words, wraps=True
    )


def only(sentence, *columns):
    words = [Word(w.form, **{name: getattr(w, name) for name in columns}) for w in sentence]
    return Sentence(words)


def right(column, parsed):
    pairs = [pair for a, b in zip(TEST, parsed, strict=True) for pair in zip(a, b, strict=True)]
    return sum(getattr(a, column) == getattr(b, column) for a, b in pairs) / len(pairs)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_inputs(cli, tmp_path, name):
    expected, model = EXPECTED[name], "sample:en.malt"
    if expected["command"] == "eval":
        scores = json.loads(cli("eval", INPUTS / expected["gold"], INPUTS / name, "--json").out)
        assert round(scores["las"], 2) == expected["las"]
        return
    if "train" in expected:
        cli("train", INPUTS / expected["train"], "-o", model := tmp_path / "model")
    assert cli("parse", model, INPUTS / name, "-o", tmp_path / "out") == (0, "", "")
    assert [[word.form for word in s] for s in malt.read(tmp_path / "out")] == expected["forms"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("had", [(), ("upos",), ("xpos",), ("lemma", "upos", "xpos")])
def test_given_columns_are_kept_and_missing_ones_filled(toy, had):
    parsed = toy.parse([only(sentence, *had) for sentence in TEST])
    for column in "lemma", "upos", "xpos", "feats":
        assert right(column, parsed) == 1 if column in had else 0.8 < right(column, parsed) < 1


def test_a_blank_is_kept_if_the_input_has_that_column(toy):
    blank = only(TEST[1], "lemma", "upos", "xpos")
    assert {word.feats for word in toy.parse([blank, TEST[0]])[0]} == {"_"}


def test_tags_in_the_one_column_of_malt_tab(toy):
    words = [Word("Dogs", xpos="NOUN"), Word("bark", xpos="VERB")]
    parsed = toy.parse(Sentence(words, format="tab", tag_column="xpos"))
    assert (parsed.tags[1:], parsed.word(1).xpos) == (("NOUN", "VERB"), "NNS")


def test_the_end_of_the_text_is_never_a_cue_to_cut():
    """If EDGE followed only one-word sentences, every heading's last word would be split off."""
    trees = [TRAIN[0], *(Sentence([Word(form)]) for form in ("Yours", "Anna", "Bye"))] * 3
    examples = list(_sentence_examples([(tokens(tree), tree.tags) for tree in trees]))
    assert sum(name == "end" for _, name in examples) == len(trees)
    assert not any(EDGE in symbol for instance, _ in examples for symbol in instance)


def test_the_choice_of_tagger():
    def dogs(**options):
        return malt.train(TRAIN[:60], **options).parse("dogs")[0].word(1)

    assert dogs(**QUICK).lemma != "_" == dogs(**QUICK, tagger="hmm").lemma
    assert dogs(learner="knn").upos != "_" == dogs(learner="knn").lemma
    with pytest.warns(malt.MaltWarning, match="no tagger"):
        assert dogs(**QUICK, tagger="none").upos == "_"


def test_plain_code_and_two_jobs_make_the_same_preprocessor(tmp_path, monkeypatch):
    monkeypatch.setattr("malt_ref.model.preprocessor.ENOUGH_TOKENS", 0)
    fast, plain = (malt.train(TRAIN[::9], **QUICK, plain=plain) for plain in (False, True))
    assert fast.preprocessor.state() == plain.preprocessor.state()
    fast.save(tmp_path / "model")
    raw = " ".join(map(text_of, TEST[:20]))
    assert malt.load(tmp_path / "model", plain=True).parse(raw) == fast.parse(raw, jobs=2)
    apart = malt.train(TRAIN[::9], **QUICK, jobs=2)
    assert apart.preprocessor.state()["tagger"] == fast.preprocessor.state()["tagger"]


@pytest.mark.parametrize(
    ("words", "gap"),
    [("天气 很 好 我们 喜欢 猫 学生 读 书", ""), ("hà_nội đẹp sinh_viên đọc sách hà", " ")],
)
def test_scripts_without_spaces_and_words_with_one(words, gap):
    rng = random.Random(1)

    def tree():
        forms = [*rng.choices(words.split(), k=rng.randint(2, 6)), "。"]
        misc = [*["_" if gap else "SpaceAfter=No"] * (len(forms) - 2), "SpaceAfter=No", "_"]
        return Sentence(
            Word(w.replace("_", " "), head=k, misc=misc[k]) for k, w in enumerate(forms)
        )

    model, unseen = malt.train([tree() for _ in range(80)], **QUICK), [tree() for _ in range(9)]
    parsed = model.parse(" ".join(map(text_of, unseen)))
    assert [[w.form for w in s] for s in parsed] == [[w.form for w in s] for s in unseen]


def test_multiword_tokens_by_lexicon_and_by_ending():
    words = Multiwords.train(TRAIN).words
    assert [words(x) for x in ("Don't", "MIGHTN'T", "dent")] == [
        ["Do", "n't"],
        ["MIGHT", "N'T"],
        ["dent"],
    ]
    assert Multiwords.train(malt.read(INPUTS / "multiword-in-text.train.conllu")).words("Del") == [
        "De",
        "el",
    ]


def test_the_rules_give_the_ranges_that_the_treebank_has(toy):
    [sentence] = toy.tokenise("I don't.")
    assert sentence.extras[2] == (1, "2-3\tdon't" + "\t_" * 7 + "\tSpaceAfter=No")


def test_a_sentence_goes_on_over_a_wrapped_line_but_not_past_a_heading_or_a_blank(tokeniser):
    lines = ["My Dog", "The old dog barked at", "Anna and the cat", "", "and slept."]
    found = [(str(s), s.place.line) for s in text.read(lines, "f", tokeniser)]
    assert found == [
        ("My Dog", 1),
        ("The old dog barked at Anna and the cat", 2),
        ("and slept .", 5),
    ]


@given(st.text() | st.text("aB1 .'\"-!nts\n\u0301\u00a0İ"))
def test_the_text_comes_back(tokeniser, raw):
    sentences = list(text.read(raw.splitlines(), None, tokeniser))
    assert "".join(map(text_of, sentences)).replace(" ", "") == "".join(raw.split())
    assert all(s.extras[1] == (0, f"# text = {text_of(s)}") for s in sentences)


@pytest.mark.parametrize("tokenised", [[], ["--tokenised"]])
def test_one_long_line_is_cut_in_windows(cli, tmp_path, monkeypatch, tokenised):
    line = " ".join(map(text_of, TEST[:40]))
    (tmp_path / "text").write_text(line, encoding="utf-8")
    whole = cli("parse", "sample:en.malt", tmp_path / "text", *tokenised)
    monkeypatch.setattr(text, "WINDOW", 50)
    monkeypatch.setattr("malt_ref.support.sources.CHUNK_BYTES", 100)
    monkeypatch.setenv("MALT_REF_MAX_LINE_BYTES", "9000" if tokenised else "600")
    assert cli("parse", "sample:en.malt", tmp_path / "text", *tokenised) == whole
    assert whole.out.count("# text") == (1 if tokenised else 40)


def test_the_rules_serve_a_treebank_that_records_no_spacing(monkeypatch):
    monkeypatch.setattr("malt_ref.model.preprocessor.ENOUGH_TOKENS", 0)
    trees = [replace(t, words=[w._replace(misc="_") for w in t], extras=()) for t in TRAIN[:30]]
    assert str(malt.train(trees, **QUICK).tokenise("Go, now.")[0]) == "Go , now ."

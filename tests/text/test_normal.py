"""Text that looks the same parses the same, and the output keeps the user's characters."""

import random
import re
import unicodedata
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import malt_ref as malt
from malt_ref.formats import text
from malt_ref.model import restoring
from malt_ref.support.errors import Place
from malt_ref.text.characters import joins
from malt_ref.text.normal import NORMAL, Normaliser
from malt_ref.text.tokens import text_of

CASES = Path(__file__).parents[1] / "inputs" / "cases"
ACCENTED = str.maketrans("eoa", "ệöå")
INVISIBLE = "\u200b\u200c\u200d\u2060\xad\u200e"
QUICK = {"features": ["w(input[0])", "w(stack[0])", "lemma(input[0])", "p(stack[0]) & p(input[0])"]}
FAMILY, KSHI = "\U0001f468\u200d\U0001f469\u200d\U0001f467", "क्षि"
CHARACTERS = [
    "\U0001f1f8\U0001f1ea",
    "\U0001f44d\U0001f3fd",
    FAMILY,
    "#\ufe0f\u20e3",
    "‼\ufe0f",
    KSHI,
]


def rewritten(sentence, change):
    words = [w._replace(form=change(w.form), lemma=change(w.lemma)) for w in sentence]
    ranges = ((k, line.split("\t")) for k, line in sentence.extras if line[0] != "#")
    extras = tuple((k, "\t".join([id, change(form), *rest])) for k, (id, form, *rest) in ranges)
    return replace(sentence, words=words, extras=extras)


def sample(part):
    """The English sample, with accents on three of its vowels."""
    trees = malt.read(f"sample:en-{part}.conllu")
    return [rewritten(tree, lambda form: form.translate(ACCENTED)) for tree in trees]


TRAIN, TEST = sample("train")[::2], sample("test")


def curly(written):
    return re.sub(r'"(?=\w)', "“", written).replace('"', "”").replace("'", "’")


def decomposed(written):
    return unicodedata.normalize("NFD", written)


def trees(sentences):
    return [[(NORMAL.text(w.form), *w[1:]) for w in sentence] for sentence in sentences]


@pytest.fixture(scope="module", params=["rules", "learnt"])
def model(request):
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "learnt":
            patch.setattr("malt_ref.model.preprocessor.ENOUGH_TOKENS", 0)
        return malt.train(TRAIN, **QUICK, learner_options="-i 2")


def test_any_way_of_typing_a_text_gives_the_same_trees(model, monkeypatch):
    monkeypatch.setattr(text, "WINDOW", 300)
    for seed in range(20):
        rng = random.Random(seed)
        usual = "".join(text_of(s) + rng.choice("   \n") for s in rng.sample(TEST, 12))
        typed = ""
        for c in rng.choice([str, curly])(usual):
            hidden = rng.choice(INVISIBLE) if rng.random() < 0.1 else ""
            typed += rng.choice([c, decomposed(c)]) + hidden + (" " if hidden and c == " " else "")
        parsed = model.parse(typed)
        assert trees(parsed) == trees(model.parse(usual)), f"seed {seed}"
        assert "".join("".join(map(text_of, parsed)).split()) == "".join(typed.split())
        assert all(f"# text = {text_of(s)}" in dict(map(reversed, s.extras)) for s in parsed)


@given(st.text() | st.lists(st.sampled_from([*CHARACTERS, *INVISIBLE, *"a .’\nม\u0301\u1161"])))
def test_no_character_is_lost_or_cut(model, pieces):
    typed = "".join(pieces) + "."
    forms = [form for s in model.tokenise(typed) for form in text_of(s).split()]
    assert "".join(forms) == "".join(re.sub("(?m)^\ufeff+(?!\t)", "", typed).split())
    assert all(NORMAL.text(word.form) for s in model.tokenise(typed) for word in s)


@pytest.mark.parametrize("character", [*CHARACTERS, "\u1112\u1161\u11ab", "x\u0323\u0302"])
def test_what_a_reader_sees_as_one_character_stays_in_one_word(model, character):
    assert joins(character * 2) == set(range(2 * len(character))) - {0, len(character)}
    words = model.tokenise(f"Go{character} {character}{character}. https://a.org/{character}")
    assert sum(word.form.count(character) for s in words for word in s) == 4


@pytest.mark.parametrize("word", ["می\u200cخواهم", "क्\u200dष", "അവന്\u200d", FAMILY])
def test_a_joiner_that_carries_meaning_stays(word):
    assert NORMAL.text(f"\u200d{word} \u200c a\u200cb") == f"{word}  ab"


def test_tagged_words_are_looked_up_in_normal_form_and_written_as_given(model):
    typed = [rewritten(tree, lambda form: decomposed(curly(form))) for tree in TEST]
    for tree, parsed, usual in zip(typed, model.parse(typed), model.parse(TEST)):
        assert parsed == tree.with_arcs(usual.heads, usual.labels)


def test_training_sees_the_normal_form():
    typed = [rewritten(tree, lambda form: decomposed(curly(form))) for tree in TRAIN[:40]]
    assert malt.train(typed, **QUICK).parts() == malt.train(TRAIN[:40], **QUICK).parts()


@pytest.mark.parametrize("options", [{}, {"beam": 2}, {"learner": "knn"}])
def test_a_derivation_shows_the_written_words_and_explains_the_normal_ones(options):
    model = malt.train(TRAIN[:40], **QUICK, **options)
    usual, typed = TEST[0], rewritten(TEST[0], decomposed)
    derivation = model.derive(typed)
    assert derivation.moves == model.derive(usual).moves and derivation.output == model.parse(typed)
    assert str(derivation.sentence) == str(typed) != str(usual)
    assert derivation.guide.features(derivation.steps[1].before)[0] == usual.word(2).form
    assert "mp-data" in malt.draw(derivation).source("html")


@pytest.mark.parametrize("options", [{}, {"learner": "knn"}, {"tagger": "none"}])
@pytest.mark.parametrize("change", [str, decomposed, lambda form: form.replace("'", "’")])
def test_an_older_model_gets_the_form_that_it_knows(change, options):
    def changed(sentences):
        return [rewritten(tree, change) for tree in sentences]

    older = malt.train(changed(TRAIN[:80]), **QUICK, **options, normalise=False)
    parts = older.parts()
    del parts["pipeline"]["normaliser"]
    loaded = restoring.from_parts(parts, Place("older"))
    before = [tree.graph for tree in older.parse(changed(TEST))]
    for typed in TEST, changed(TEST), [rewritten(t, lambda x: decomposed(curly(x))) for t in TEST]:
        assert [tree.graph for tree in loaded.parse(typed)] == before
    assert loaded.preprocessor.normaliser.text("n't ệ") == change("n't ệ")
    assert loaded.parts()["pipeline"]["normaliser"] == loaded.preprocessor.normaliser._asdict()


def test_a_few_curly_words_do_not_change_an_older_models_form():
    assert Normaliser.for_vocabulary(["n't", "'s", "n’t", '"', "“", "”", "é"]) == NORMAL


@pytest.mark.parametrize(
    ("case", "first", "second"),
    [
        ("curly-apostrophe", "straight", "curly"),
        ("decomposed-accents", "composed", "decomposed"),
        ("invisible-word", "clean", "web"),
    ],
)
def test_the_cases(case, first, second):
    trained = malt.train(malt.read(CASES / case / "train.conllu"), learner_options="-i 2")
    a, b = ((CASES / case / f"{x}.txt").read_text(encoding="utf-8") for x in (first, second))
    assert a != b and trees(trained.parse(a)) == trees(trained.parse(b))


@pytest.mark.parametrize("repeated", ["-", "\u0301\u0323", "\u200b"])
def test_a_very_long_run_of_one_character_is_in_one_word(model, repeated):
    [sentence] = model.tokenise(f"go x{repeated * 5000} now")
    assert sum(repeated * 5000 in word.form for word in sentence) == 1

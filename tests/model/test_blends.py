"""Backward parsers and blends, as models: training, saving, and following one member."""

import pytest

import malt_ref as malt
from malt_ref.blend.backwards import reverse
from malt_ref.experiments.plan import read_plan
from malt_ref.experiments.runner import run_experiment
from malt_ref.formats.certainty import votes_of
from malt_ref.wellformed import is_tree

ENGLISH = malt.read("sample:en-train.conllu")
TRAIN = [*ENGLISH[::30], *malt.read("sample:nonprojective.conllu")[:2]]
TEST = malt.read("sample:en-test.conllu")[::6]
QUICK = {"learner_options": "-i 2", "tagger": "hmm"}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("blend") / "blend.malt"
    malt.train(TRAIN, blend=5, **QUICK).save(path)
    return path


@pytest.fixture(scope="module")
def blend(saved):
    return malt.load(saved)


def test_a_backward_parser_is_a_forward_parser_of_reversed_sentences():
    options = {"features": "arc-hybrid", **QUICK}
    model = malt.train(TRAIN, backwards=True, **options)
    forwards = malt.train(map(reverse, TRAIN), **options)
    assert model.parse(TEST) == list(map(reverse, forwards.parse(map(reverse, TEST))))


def test_a_backward_derivation_ends_on_the_parse(blend):
    model = blend.members[1]
    assert "w(rc(stack[1]))" in str(model.parser.features) and model.backwards
    for gold in [*TEST[:4], malt.sentence("It ’s mine")]:
        derivation, parse = model.derive(gold), model.parse(gold)
        assert derivation.output == parse and str(derivation.sentence) == str(reverse(gold))
        assert model.close(model.parser.parse(model.prepare(gold)), gold) == parse
        assert derivation.gold_output == (reverse(gold) if is_tree(gold) else None)


def test_a_blend_is_the_vote_of_its_members(blend):
    parses = [member.parse(TEST) for member in blend.members]
    assert len({str([tree.heads for tree in trees]) for trees in parses}) == 5
    assert blend.parse(TEST) == malt.blend_parses(*parses)
    with_votes = malt.parse_with_votes(blend, TEST)
    assert with_votes == malt.blend_parses(*parses, votes=True)
    assert len({votes_of(word) for tree in with_votes for word in tree}) > 2
    for tree in blend.parse([*TEST, *blend.tokenise("Yes. No no no no no no!")]):
        assert is_tree(tree) and tree.heads.count(0) == 1


def test_the_first_member_is_the_default_parser_with_a_beam(blend):
    default = malt.train(TRAIN, **QUICK)
    assert blend.members[0].parse(TEST) == default.with_beam(2).parse(TEST)
    assert blend.with_beam(1).members[0].parse(TEST) == default.parse(TEST)


def test_two_jobs_give_the_same_file_and_the_same_trees(saved, blend, tmp_path):
    malt.train(TRAIN, blend=5, jobs=2, **QUICK).save(tmp_path / "m")
    assert (tmp_path / "m").read_bytes() == saved.read_bytes()
    assert blend.parse(TEST, jobs=2) == blend.parse(TEST)


def test_each_member_gets_its_own_copy_of_a_users_learner(tmp_path):
    class Commonest:
        def fit(self, instances, classes):
            self.ranking = sorted(set(classes), key=lambda name: (-classes.count(name), name))
            return self

        def rank(self, instance):
            return self.ranking

    model = malt.train(TRAIN, blend=3, learner=Commonest(), dev=TEST)
    assert len({tuple(member.parser.classifier.ranking) for member in model.members}) == 3
    assert "Confidence=" in malt.parse_with_confidence(model, TEST)[0].word(1).misc


def test_the_commands_follow_the_member_that_is_named(cli, saved, blend):
    text = "--model", saved, "--text", "The dog barked at the old cat."
    status, _, error = cli("derive", *text)
    assert status == 2 and "--member 2 (arc-hybrid, backwards), --member 3 (arc-eager)" in error
    [sentence] = blend.tokenise(text[-1])
    for number, member in enumerate(blend.members, 1):
        done = cli("derive", *text, "--member", number, "--to", "moves")
        assert done.out.split() == list(map(str, member.derive(sentence).moves))
        assert ("reads backwards" in done.err) == member.backwards
    assert "has no member 6" in cli("derive", *text, "--member", 6).err
    assert "/5" in cli("draw", *text).out
    assert "stack" in cli("draw", *text, "--member", 2, "--step", 3).out
    assert "leave out --member" in cli("parse", saved, "--text=Hi", "--member=1", "--votes").err
    blend.members[2].save(single := saved.with_name("single.malt"))
    assert "not a blend" in cli("parse", single, "--text=Hi", "--member=1").err
    assert "no votes" in cli("parse", single, "--text=Hi", "--votes").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"blend": 9}, "from 2 to 8 parsers, not 9"),
        ({"blend": 3, "system": "swap", "backwards": True}, "leave out --system, --backwards"),
        ({"system": "eisner", "backwards": True}, "leave out --backwards"),
    ],
)
def test_options_that_do_not_fit_together(options, message):
    with pytest.raises(malt.MaltError, match=message):
        malt.train(TRAIN, **options)


def test_an_experiment_compares_a_blend_with_one_parser(tmp_path, recwarn):
    malt.write(TRAIN[:6], tmp_path / "train")
    (tmp_path / "p.plan").write_text(
        "[grid]\ntrain = train\ntest = train\nlearner-options = -i 1\nblend = 1, 2\nbackwards = no"
    )
    results = run_experiment(read_plan(tmp_path / "p.plan"), tmp_path / "out")
    assert "blend" in str(results) and not [w for w in recwarn if "differ" in str(w.message)]

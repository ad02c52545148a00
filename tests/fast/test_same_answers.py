"""The fast parser must learn the same weights as the plain one, and build the same trees."""

import pickle
import random
from dataclasses import replace
from unittest.mock import patch

import pytest

from malt_ref import formats, load, sample
from malt_ref.confidence.margins import parse_with_margins
from malt_ref.fast.features import codes
from malt_ref.fast.features.keys import Narrow, Wide
from malt_ref.fast.learners import linear
from malt_ref.fast.search.beam import BatchSearch
from malt_ref.fast.search.guide import FastGuide, pack
from malt_ref.fast.search.margins import parse_with_margins as fast_margins
from malt_ref.fast.systems import Encoder
from malt_ref.fast.systems.arc_hybrid import FastArcHybrid
from malt_ref.fast.systems.node_strings import row_terms
from malt_ref.features import FeatureModel, get_features
from malt_ref.features.functions import FUNCTIONS, NODE, NULLS
from malt_ref.graph import Sentence, Word
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.base import symbols
from malt_ref.model import defaults, train
from malt_ref.parser import tree_of
from malt_ref.pseudo_projective import projectivize
from malt_ref.search import packed
from malt_ref.systems import SYSTEMS, Move

ENGLISH = formats.read(sample("en-train.conllu"))
AWKWARD = Sentence(
    [
        Word("a~b", "\\", "X", "~", "A=1|B", 2, "x+y"),
        Word("#null#", "_", "VERB", "_", "_", 0, "root"),
        Word("…", "\U0001f600", "X", "~", "A=2|B|B", 2, None),
        Word("~", "_", "VERB", "_", "A=1", 0, "root"),
    ]
)
TRAIN = [*ENGLISH[::60], *formats.read(sample("nonprojective.conllu"))[:1], AWKWARD]
TEST = [*formats.read(sample("en-test.conllu"))[::22], AWKWARD, Sentence([Word("Hi")])]
FAST_SYSTEMS = ["arc-hybrid", "arc-eager", "arc-standard", "arc-standard-stack"]
FAST_SYSTEMS += "swap", "swap-eager"
OPTIONS = "-i 3 -m 2 -s 5 -w 0.3 -b 0.3"
FEW = [
    "p(stack[0]) & p(input[0])",
    "p(stack[1]) & d(lc(stack[0]))",
    "feats(stack[0]) & feats(input[0])",
    "lower(w(h(stack[0])))",
    'split(lemma(input[0]), "e")',
    "prefix(p(stack[0]) & w(input[0]), 6)",
    "p(context[0]) & dist(input[0], stack[0])",
]


def check(options=OPTIONS, **settings):
    """Train the plain and the fast version, assert that they agree, and return the fast model."""
    plain, fast = (
        train(
            TRAIN,
            learner=get_learner("perceptron", options, Setting(plain=plain, parser=True)),
            **settings,
        )
        for plain in (True, False)
    )
    assert isinstance(fast.parser, FastGuide) and not isinstance(plain.parser, FastGuide)
    assert plain.parser.classifier.kinds.weights
    assert fast.parser.classifier == plain.parser.classifier
    assert fast.parse(TEST) == (trees := plain.parse(TEST))
    with patch.object(linear, "FEW", 1):  # now even a single instance is scored as a batch
        assert fast.parse(TEST) == trees
    if fast.parser.encoder.has_fast_system:
        tagged = list(map(fast.prepare, TEST[-3:]))
        assert fast_margins(fast.parser, tagged) == parse_with_margins(plain.parser, tagged)
    system, features, width = (getattr(fast.parser, x) for x in ("system", "features", "width"))
    repacked = pack(system, features, plain.parser.classifier, width)
    assert repacked.classifier == plain.parser.classifier
    assert list(map(repacked.parse, TEST)) == list(map(fast.parser.parse, TEST))
    unpacked = packed.restore(system, features, width, fast.parser.packed_state())
    assert unpacked.classifier == plain.parser.classifier
    return fast


def fast_terms(with_heads=False):
    """Return a feature for each kind of value that a fast system computes by itself."""
    terms = row_terms(with_heads)
    named = [f"w({t})" if FUNCTIONS[t.name].result == NODE else str(t) for t in terms]
    return [*named, "feats(input[2])"]


@pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")
class TestSameWeightsAndTrees:
    @pytest.mark.parametrize("beam", [1, 2])
    def test_the_default(self, beam):
        model = check("-i 2", features="arc-hybrid", beam=beam)
        assert isinstance(model.parser.encoder.system, FastArcHybrid)

    @pytest.mark.parametrize("nulls", NULLS)
    def test_every_term_that_fast_arc_hybrid_supports(self, nulls):
        model = check(features=FeatureModel(fast_terms(), nulls))
        assert isinstance(model.parser.encoder.system, FastArcHybrid)

    @pytest.mark.parametrize("beam", [1, 2])
    @pytest.mark.parametrize("system", FAST_SYSTEMS[1:])
    def test_the_other_fast_systems(self, system, beam):
        assert check(system=system, features=FEW[:3], beam=beam).parser.encoder.has_fast_system

    @pytest.mark.parametrize("beam", [1, 3])
    @pytest.mark.parametrize("system", SYSTEMS)
    def test_every_system(self, system, beam):
        check(system=system, features=FEW, beam=beam)

    @pytest.mark.parametrize("system", ["arc-hybrid", "arc-eager", "swap", "planar"])
    def test_a_beam_after_greedy_training(self, system):
        """The scores are floats here, and both versions must round them in the same way."""
        fast = train(TRAIN, system=system, features=FEW[:3], tagger="none").with_beam(3).parser
        tagged, plain = TEST[:-1], fast.search()
        found = BatchSearch(fast)._search(dict(enumerate(tagged)))
        assert [h[0] for h in found.values()] == [plain.best(s).score for s in tagged]
        assert fast.parse_all(tagged) == [tree_of(plain.best(s).c) for s in tagged]

    @pytest.mark.parametrize("root", ["buffer", "none"])
    def test_other_roots(self, root):
        check(features=FEW[:3], root=root)

    def test_a_row_too_long_for_a_byte(self):
        features = [f"suffix(w({a}[{k}]), {k + 1})" for a in ("stack", "input") for k in range(12)]
        assert max(map(max, check(features=features).parser.encoder.layout.places)) > 255

    def test_a_feature_of_more_atoms_than_an_integer_key_holds(self):
        five = " & ".join(
            f"p({x})" for x in ("stack[1]", "stack[0]", *(f"input[{k}]" for k in "012"))
        )
        assert type(check(features=[five, *FEW[:3]]).parser.encoder.layout.form) is Wide

    @pytest.mark.parametrize("short_by", [1, 200])
    def test_codes_that_run_out_early_or_late_in_training(self, monkeypatch, short_by):
        features = ["w(stack[0]) & w(input[0])", "llabels(stack[0])"]
        layout = check(features=features).parser.encoder.layout
        assert type(layout.form) is Narrow
        monkeypatch.setattr(Narrow, "CODES", len(layout.codes.known) - short_by)
        assert type(check(features=features).parser.encoder.layout.form) is Wide

    def test_memos_that_overflow(self, monkeypatch):
        monkeypatch.setattr(codes, "MEMO_SIZE", 3)
        check(features=[*fast_terms()[::5], FEW[2]])

    def test_codes_beyond_two_bytes(self, monkeypatch, tmp_path):
        """The codes include Unicode's surrogates, and pass the character `UNUSABLE`."""
        for first in Narrow.CODES - 20, 0xDBF0, codes.UNUSABLE - 20:
            monkeypatch.setattr(codes, "RESERVED", first)
            monkeypatch.setattr(packed, "RESERVED", first)
            model = check(features=["w(stack[0]) & w(input[0])", "feats(stack[0])"])
            model.save(tmp_path / "m")
            assert load(tmp_path / "m").parser.classifier == model.parser.classifier


@pytest.mark.parametrize("name", FAST_SYSTEMS)
def test_a_fast_system_follows_any_path(name):
    """After random moves too, the legal moves, costs, arcs and features equal the plain ones."""
    system, chance = SYSTEMS[name](), random.Random(1)
    features = FeatureModel(fast_terms(name == "arc-eager"), "novalue")
    encoder = Encoder(system, features, codes.Codes())
    fast = encoder.system
    assert encoder.has_fast_system and hasattr(fast, "cost") == hasattr(system, "cost")
    for gold in map(projectivize, [AWKWARD, *ENGLISH[:: 12 if name == "arc-hybrid" else 36]]):
        c, state = system.initial(gold), fast.initial(gold)
        while legal := system.legal(c):
            assert list(fast.legal(state)) == legal and not fast.terminal(state)
            assert fast.plain(state)[1:] == c[1:]
            for kind in legal:
                assert fast.arc(state, Move(kind)) == system.arc(c, Move(kind))
                if hasattr(system, "cost"):
                    assert fast.cost(state, kind, gold) == system.cost(c, kind, gold)
            row, known = encoder.row(state), encoder.layout.codes
            tables = [dict.fromkeys(known.members(row[k]), 1) for [k] in encoder.layout.places]
            named = packed.linear(["SH"], tables, known.known).weights
            assert set(named) == set(symbols(features(c)))
            move = Move(chance.choice(legal), chance.choice("abc"))
            c, state = system.apply(c, move), fast.apply(state, move)
        assert fast.terminal(state) and encoder.tree(state) == tree_of(c)


@pytest.mark.parametrize("name", FAST_SYSTEMS)
def test_a_fast_system_supports_its_default_features(name):
    features = get_features(defaults.features_for(name, "rich"))
    assert Encoder(SYSTEMS[name](), features, codes.Codes()).has_fast_system


def test_saving_keeps_the_weights_and_parsing_leaves_the_file_alone(tmp_path):
    model = train(TRAIN, learner_options="-i 2")
    model.save(tmp_path / "before")
    new_sets = [
        replace(s, words=[w._replace(feats="A=1|Number=Sing|New=1") for w in s]) for s in TEST
    ]
    trees = model.parse(TEST + new_sets)
    model.save(tmp_path / "after")
    assert (tmp_path / "before").read_bytes() == (tmp_path / "after").read_bytes()
    loaded = load(tmp_path / "after")
    assert loaded.parse(TEST + new_sets) == trees
    assert loaded.parser.classifier == model.parser.classifier
    sent = pickle.loads(pickle.dumps(model.parser))  # as it goes to a worker process
    assert [sent.parse(s) for s in TEST] == [model.parser.parse(s) for s in TEST]

"""The plain version runs after an edit, in a subclass, and when there are no fast versions."""

import os
import re
import shutil
import sys
from pathlib import Path
from unittest.mock import patch

import pytest

import malt_ref as malt
from malt_ref import formats
from malt_ref.fast import FAST_VERSIONS
from malt_ref.learners import NAMES, get_learner
from malt_ref.learners.knn.explanation import ExplainedIB1
from malt_ref.learners.knn.ib1 import IB1
from malt_ref.model import preprocessor
from malt_ref.support import dispatcher, progress
from malt_ref.support.resources import PACKAGE
from malt_ref.systems.arc_hybrid import ArcHybrid
from malt_ref.text.tokens import text_of
from tests.copies import PackageCopy
from tests.fingerprints import record

TRAIN = malt.read(malt.sample("en-train.conllu"))[::60]
TEST = malt.read(malt.sample("en-test.conllu"))[::18]
SLOWER = "so the plain version runs instead of the fast version, and is slower"

# Few features, which the fast version of arc-hybrid supports too.
FEATURES = ["p(stack[0]) & p(input[0])", "p(stack[1])", "w(stack[0])", "d(lc(input[0]))"]
PARSERS = {
    **{name: {"learner": name, "features": FEATURES} for name in NAMES},
    "svm": {"learner": "svm", "features": FEATURES, "learner_options": "-e 0.0001"},
    "perceptron": {"features": FEATURES, "learner_options": "-i 3 -m 2"},
    "neural": {"learner": "neural", "features": FEATURES, "learner_options": "-h 8 -b 8 -i 2"},
    "beam": {"features": FEATURES, "learner_options": "-i 3 -m 2", "beam": 2},
    "split": {"features": FEATURES, "split": "p(stack[1])", "learner_options": "-i 2 -m 2"},
    "eisner": {"system": "eisner", "learner_options": "-i 1"},
}
# For each plain file with a fast version: a parser, and an edit to code that only --plain runs.
EDITS = {
    "learners/knn/ib1.py": ("knn", "term.weight * term.delta(", "-term.delta("),
    "learners/knn/metrics.py": ("knn", "return result / 2", "return result * 9"),
    "learners/knn/weights.py": ("knn", "classes: 1.0", "classes: -1.0"),
    "support/floats.py": ("knn", "reduce(add, terms", "reduce(max, terms"),
    "learners/svm/smo.py": ("svm", "if top - bottom < ε:", "if True:"),
    "learners/svm/kernel.py": ("svm", "self.of(len(u & v)", "self.of(len(u ^ v)"),
    "learners/svm/training.py": ("svm", "smo.solve(positive", "smo.solve(negative"),
    "learners/svm/classifier.py": ("svm", "a if value > 0", "a if value < 0"),
    "learners/linear/ascent.py": ("maxent", "[fsum(column) for", "[0.0 for"),
    "learners/linear/perceptron.py": ("perceptron", "+ change * rounds", "- change * rounds"),
    "learners/linear/__init__.py": ("perceptron", "sums[name] += weight", "sums[name] -= weight"),
    "learners/base.py": ("perceptron", "yield feature, symbol", "yield feature, symbol[:0]"),
    "systems/arc_hybrid.py": ("perceptron", "        head = gold.heads\n", "        return 0\n"),
    "systems/arc_standard_stack.py": ("perceptron", "(s1, s0, move.label)", "(s1, s0, 'x')"),
    "systems/base.py": ("perceptron", "return new_arc(c, self.effect(c, move))", "return None"),
    "systems/config.py": ("perceptron", "= head, label", "= head, 'x'"),
    "parser.py": ("perceptron", "head or ROOT for", "ROOT for"),
    "guide.py": ("perceptron", "map(Move.read, classes)", "map(Move.read, [*classes][::-1])"),
    "search/__init__.py": ("perceptron", "trainer.fit(trees)", "trainer.fit(trees[:1])"),
    "search/online.py": ("perceptron", "{best: +1, best_wrong: -1}", "{best: +1}"),
    "search/beam.py": ("beam", "(move for _, move in", "(Move(move.kind) for _, move in"),
    "learners/linear/factored.py": ("perceptron", "kinds.rank(instance):", "kinds.classes:"),
    "search/packed.py": ("perceptron", "= row(classes, vector)", "= row(classes, -vector)"),
    "learners/linear/packed.py": ("perceptron", "yield weight", "yield -weight"),
    "features/feature_model.py": ("perceptron", "[function(c) for", "['' for"),
    "features/functions.py": ("perceptron", 'joined[0] if all', '"" if all'),
    "features/addresses.py": ("perceptron", "nth(c.stack, -1 - k)", "nth(c.stack, k)"),
    "features/attributes.py": ("perceptron", "return c.labels[node]", "return str(node)"),
    "mst/features.py": ("eisner", "else dot(weights, f(h, d))", "else -dot(weights, f(h, d))"),
    "mst/mira.py": ("eisner", "return sum(weights[a]", "return -sum(weights[a]"),
}  # fmt: skip
SYSTEM_EDITS = {
    "systems/arc_eager.py": ("arc-eager", "with_arc(b, s, move.label)", "with_arc(b, s, 'x')"),
    "systems/arc_standard.py": ("arc-standard", "(b, s, move.label)", "(b, s, 'x')"),
    "systems/swap.py": ("swap", "super().effect(c, move)", "super().effect(c, Move(move.kind))"),
}  # fmt: skip
FLAG_EDITS = {  # the flags of `parse` that run the file
    "learners/probability.py": ("--beam=3", "name: score - log_total", "name: log_total - score"),
    "confidence/margins.py": (
        "--least-certain=3", "(kind_margin, label_margin", "(len(c.heads), 9",
    ),
}  # fmt: skip
TEXT_EDITS = {
    "text/tagger.py": ("return self.tags.best(instance)[0]", "return self.tags.classes[0]"),
    "text/tokeniser.py": ("if sure or self.tokens.best(", "if sure or not self.tokens.best("),
}
RESAMPLING_EDITS = {"evaluation/resampling.py": ("-d if coins >> k & 1 else d", "0")}
JAVA_EDITS = {
    "compat/mco/classifiers.py": ("map(add, sums, row)", "map(min, sums, row)"),
    "compat/mco/labels.py": ("rest.index(max(rest))", "rest.index(min(rest))"),
}


class Copy(PackageCopy):
    """A copy of the package, with a small treebank and a feature file beside it."""

    def __init__(self, folder):
        super().__init__(folder)
        malt.write(TRAIN, folder / "train")
        malt.write(TEST, folder / "test")
        (folder / "features").write_text("\n".join(FEATURES))

    def train(self, parser, *words, **variables):
        options = {k: "features" if k == "features" else v for k, v in PARSERS[parser].items()}
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        return self.run("train", "train", "-o", "model", *flags, *words, **variables)

    def parse(self, *words):
        return self.run("parse", "model", "test", *words)


@pytest.fixture
def copy(tmp_path):
    return Copy(tmp_path)


def text(trees):
    return formats.to_text(trees)


def usual(parser):
    return malt.train(TRAIN, **PARSERS[parser])


def test_the_fingerprints_are_those_of_the_plain_files():
    remedy = "update the fast versions to match, and run `python -m tests.fingerprints`"
    assert dispatcher.RECORD.read_text(encoding="utf-8") == record(), remedy


def test_each_file_that_has_a_fast_version_is_edited_below():
    assert {*EDITS, *SYSTEM_EDITS, *FLAG_EDITS, *TEXT_EDITS, *JAVA_EDITS, *RESAMPLING_EDITS} == {
        file for _, files in FAST_VERSIONS.values() for file in files
    }


@pytest.mark.parametrize("file", EDITS)
def test_an_edit_takes_effect_and_says_why_the_run_is_slower(copy, file):
    parser, old, new = EDITS[file]
    copy.edit(file, old, new)
    if file.endswith("/packed.py"):  # this reads what the fast version wrote
        usual(parser).save(copy.folder / "model")
        message = copy.parse().stderr
    else:
        trained = copy.train(parser)
        assert trained.returncode == 0, trained.stderr
        message = trained.stderr
    assert [line for line in message.splitlines() if SLOWER in line] == [
        f"note: malt_ref/{file} has been edited, {SLOWER}"
    ]
    parsed = copy.parse()
    assert parsed.returncode == 0, parsed.stderr
    assert parsed.stdout != text(usual(parser).parse(TEST))


@pytest.mark.parametrize("file", [*SYSTEM_EDITS, *FLAG_EDITS])
def test_an_edit_takes_effect_with_another_system_or_flag(copy, cli, file):
    choice, old, new = (SYSTEM_EDITS | FLAG_EDITS)[file]
    system, flags = (choice, []) if file in SYSTEM_EDITS else (None, [choice])
    malt.train(TRAIN, system=system, **PARSERS["perceptron"]).save(copy.folder / "model")
    before = cli("parse", copy.folder / "model", copy.folder / "test", *flags)
    copy.edit(file, old, new)
    after = copy.parse(*flags)
    assert before.status == after.returncode == 0
    assert f"{file} has been edited" in after.stderr and after.stdout != before.out


@pytest.mark.parametrize("file", RESAMPLING_EDITS)
def test_an_edit_of_the_permutation_test_takes_effect(copy, cli, file):
    flat = [tree.with_arcs([None] + [0] * len(tree), tree.labels) for tree in TEST]
    malt.write(flat, copy.folder / "flat")
    files = [str(copy.folder / name) for name in ("test", "test", "flat")]
    words = "compare", *files, "--json", "--resamples=100"
    copy.edit(file, *RESAMPLING_EDITS[file])
    after = copy.run(*words)
    assert f"{file} has been edited" in after.stderr and '"permutation_p"' in after.stdout
    assert after.stdout != cli(*words).out == cli(*words, "--plain").out


@pytest.fixture(scope="module")
def tokenising():
    """A model with a learnt tokeniser."""
    with patch.object(preprocessor, "ENOUGH_TOKENS", 0):
        return malt.train(malt.read(malt.sample("en-train.conllu"))[::8], **PARSERS["perceptron"])


@pytest.mark.parametrize("file", TEXT_EDITS)
def test_an_edit_takes_effect_on_raw_text(copy, tokenising, file):
    tokenising.save(copy.folder / "model")
    (copy.folder / "test").write_text(" ".join(map(text_of, TEST)), encoding="utf-8")
    before = copy.parse()
    assert before.stdout == copy.parse("--plain").stdout and SLOWER not in before.stderr
    copy.edit(file, *TEXT_EDITS[file])
    after = copy.parse()
    assert after.returncode == 0 and SLOWER in after.stderr and after.stdout != before.stdout


@pytest.mark.parametrize("file", JAVA_EDITS)
def test_an_edit_takes_effect_in_a_java_model(copy, java, file, monkeypatch):
    monkeypatch.chdir(copy.folder)
    java("-m", "learn", "-i", "train", "-if", "conllu")
    before = copy.run("parse", "java.mco", "test")
    assert copy.run("parse", "java.mco", "test", "--plain").stdout == before.stdout
    copy.edit(file, *JAVA_EDITS[file])
    after = copy.run("parse", "java.mco", "test")
    assert after.returncode == 0 and SLOWER in after.stderr and after.stdout != before.stdout


@pytest.mark.parametrize("parser", PARSERS)
def test_no_other_file_has_code_that_a_fast_version_skips(parser, tmp_path):
    def calls(plain):
        seen = set()
        sys.setprofile(lambda frame, event, _: event == "call" and seen.add(frame.f_code))
        try:
            malt.train(TRAIN, plain=plain, **PARSERS[parser]).save(tmp_path / "model")
            malt.load(tmp_path / "model", plain=plain).parse(TEST)
        finally:
            sys.setprofile(None)
        return seen

    calls(True)  # so that no import is left to happen in one of the two alone
    skipped = {Path(code.co_filename) for code in calls(True) - calls(False)}
    ours = {path.relative_to(PACKAGE).as_posix() for path in skipped if PACKAGE in path.parents}
    assert ours & set(EDITS)
    # The two versions are saved in different forms, so only one runs the code for each form.
    saving = re.compile(
        r"support/|model/|search/guides|features/kinds|learners/(__init__|optional|saving|.*storage)"
    )
    assert [f for f in ours - set(EDITS) if not saving.match(f)] == []


@pytest.mark.parametrize("parser", PARSERS)
def test_without_the_fast_folder_the_trees_are_the_same(copy, parser):
    shutil.rmtree(copy.folder / "malt_ref/fast")
    model = usual(parser)
    trees = model.parse(TEST)
    assert "note" not in copy.train(parser).stderr
    assert copy.parse().stdout == text(trees)
    theirs = malt.load(copy.folder / "model")  # each reads what the other wrote
    assert theirs.parse(TEST) == trees and not theirs.slow
    model.save(copy.folder / "model")
    assert copy.parse().stdout == text(trees)


def test_without_the_fast_folder_fast_is_refused(copy):
    shutil.rmtree(copy.folder / "malt_ref/fast")
    done = copy.train("knn", "--fast")
    assert done.returncode == 2 and "leave out --fast" in done.stderr


def test_line_ends_are_no_edit(copy):
    path = copy.folder / "malt_ref/learners/knn/ib1.py"
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert "note" not in copy.train("knn").stderr


def test_fast_forces_the_fast_version_and_plain_needs_no_note(copy):
    copy.edit(
        "learners/svm/smo.py", "    x = [*positive", "    raise SystemExit(7)\n    x = [*positive"
    )
    assert copy.train("svm", "--jobs=2", "--split-threshold=9").returncode == 7
    done = copy.train("svm", "--plain")
    assert (done.returncode, done.stderr) == (7, "")
    done = copy.train("svm", "--fast", MALT_REF_PLAIN="1")
    assert done.returncode == 0 and "note" not in done.stderr


@pytest.mark.parametrize("parser", ["knn", "perceptron"])
def test_workers_run_the_edit_and_the_note_is_printed_once(copy, parser):
    usual(parser).save(copy.folder / "model")
    file = {"knn": "learners/knn/ib1.py", "perceptron": "systems/arc_standard_stack.py"}[parser]
    copy.edit(file, *EDITS[file][1:])
    done = copy.parse("--jobs=2")
    assert done.stdout == copy.parse().stdout != text(usual(parser).parse(TEST))
    assert done.stderr.count(SLOWER) == 1
    assert copy.parse("--jobs=2", "--fast").stdout == text(usual(parser).parse(TEST))


def test_an_experiment_is_run_again_after_an_edit(copy):
    plan = "[grid]\ntrain = train\ntest = test\nlearner = knn\nfeatures = phi1, phi2"
    (copy.folder / "plan").write_text(plan)
    before = copy.run("experiment", "plan", "-o", "results")
    copy.edit("learners/knn/ib1.py", *EDITS["learners/knn/ib1.py"][1:])
    after = copy.run("experiment", "plan", "-o", "results")
    assert "0 finished before" in after.stderr and after.stderr.count(SLOWER) == 1
    assert before.stdout.partition("CPU")[0] != after.stdout.partition("CPU")[0]
    copy.edit("support/resources.py", 'VERSION = "', 'VERSION = "9')
    copy.edit("learners/knn/ib1.py", "-term.delta(", "term.delta(")
    assert "2 finished before" in copy.run("experiment", "plan", "-o", "results").stderr


@pytest.mark.parametrize(
    "command",
    [
        "demo --quick",
        "parse model test",
        "derive test --model model",
        "draw test --model model",
        "draw test --model model --tree",
        "debug test --model model",
        "classify rows rows",
        "malt -c model -i test -if conllu",
    ],
)
@pytest.mark.parametrize("way", ["--plain", "MALT_REF_PLAIN", None])
def test_each_command_takes_plain(cli, tmp_path, monkeypatch, command, way):
    monkeypatch.chdir(tmp_path)
    malt.write(TEST[:1], "test")
    for name in "model", "model.mco":
        usual("knn").save(name)
    Path("rows").write_text("a\tX\nb\tY\n")
    monkeypatch.setattr(sys, "stdin", open(os.devnull))  # noqa: SIM115
    monkeypatch.setattr(IB1, "nearest", lambda *_: sys.exit(7))
    if way == "MALT_REF_PLAIN":
        monkeypatch.setenv(way, "1")
    flags = [way] if way == "--plain" else []
    assert cli(*command.split(), *flags).status == (7 if way else 0)


def test_python_takes_plain(tmp_path):
    usual("knn").save(tmp_path / "model")
    assert type(malt.load(tmp_path / "model", plain=True).parser.classifier) is ExplainedIB1
    assert type(malt.train(TRAIN, learner="knn", plain=True).parser.classifier) is ExplainedIB1
    assert type(get_learner("knn", plain=True).fit([("a",)], ["X"])) is ExplainedIB1
    assert type(get_learner("knn").fit([("a",)], ["X"])) is not ExplainedIB1


def test_plain_code_shows_its_progress_though_nobody_asked(monkeypatch):
    told = []
    monkeypatch.setattr(progress, "ProgressLine", lambda: lambda *event: told.append(event))
    malt.train(TRAIN, **PARSERS["svm"]).parse(TEST)
    assert told == []
    malt.train(TRAIN, plain=True, **PARSERS["svm"]).parse(iter(TEST))
    assert {"training the SVM's machines", "parsing"} <= {doing for doing, _, _ in told}
    assert ("parsing", 1, len(TEST)) in told
    assert progress.watcher.get() is None


class Costless(ArcHybrid):
    def cost(self, c, kind, gold):
        return 0


class Blind(malt.FeatureModel):
    def __call__(self, c):
        return ("",) * len(self)


class Hasty(type(get_learner("perceptron"))):
    def schedule(self, examples, epochs=10):
        return super().schedule(1, 1)


class Contrary(type(get_learner("svm"))):
    def solve(self, positive, negative, K):
        return super().solve(negative, positive, K)


class Farthest(type(get_learner("knn").fit([("a",)], ["X"]))):
    def distance(self, query, row):
        return -super().distance(query, row)


@pytest.mark.parametrize(
    ("parser", "own", "message"),
    [
        ("perceptron", {"system": Costless}, "Costless is a subclass of ArcHybrid"),
        ("perceptron", {"features": Blind(FEATURES)}, "Blind is a subclass of FeatureModel"),
        ("perceptron", {"learner": Hasty()}, "Hasty is a subclass of Perceptron"),
        ("svm", {"learner": Contrary(get_learner("svm").options)}, "Contrary is a subclass of SVM"),
        (
            "knn",
            {"learner": get_learner("knn")._replace(classifier=Farthest)},
            "Farthest is a subclass of ExplainedIB1",
        ),
    ],
)
def test_a_subclass_takes_effect_even_if_its_base_is_a_fast_version(capsys, parser, own, message):
    options = PARSERS[parser] | {"learner_options": ""} | own
    worse = malt.evaluate(TRAIN, malt.train(TRAIN, **options).parse(TRAIN)).las
    assert capsys.readouterr().err.splitlines()[0] == f"note: {message}, {SLOWER}"
    assert worse < malt.evaluate(TRAIN, usual(parser).parse(TRAIN)).las - 20

"""Compare moves, feature values, built-in models and options with those of the Java MaltParser.

Java is slow to start and to train, so whole treebanks, and the comparison of accuracy, run only
when MALT_REF_THOROUGH is set.
"""

import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from malt_ref import derive, evaluate, formats
from malt_ref.compat import files, lifting, options, translation
from malt_ref.compat.arc_eager_tree import ArcEagerTree
from malt_ref.derivation import Derivation
from malt_ref.features import FeatureModel, read_features
from malt_ref.features.xml_model import STEPS, translate
from malt_ref.pseudo_projective import lifts
from malt_ref.systems import Move
from tests.conftest import THOROUGH
from tests.trees import all_heads, replay, tree

ONE_FEATURE = "InputColumn(UPOSTAG, {}[0])"  # so that training takes no time
LEARN = "-m learn -i gold -if conllu -F f.xml -lo -e_100"
ALL_TREES = ("covnonproj", "stackeager", "stacklazy", "planar", "2planar")


@pytest.fixture(scope="module")
def trees(treebanks):
    """Return two lists of Danish and Dutch trees: the projective ones, and the others."""
    names = ("da-dev", "da-test", "nl-dev", "nl-test")
    gold = [
        replace(tree, extras=())  # the Java reader takes an empty node for a word
        for name in names
        for tree in formats.read(treebanks / f"{name}.conllu")
    ]
    kinds = [t for t in gold if not lifts(t)], [t for t in gold if lifts(t)]
    return kinds if THOROUGH else (kinds[0][::120], kinds[1][::24])


def xml(features):
    elements = "".join(f"<feature>{feature}</feature>" for feature in features)
    return f'<featuremodels><featuremodel name="m">{elements}</featuremodel></featuremodels>'


@pytest.mark.parametrize(
    "flags",
    [
        *options.ALGORITHMS,
        "nivreeager -nr false -ne true",
        "nivrestandard -nr false -pp head",
        "covproj -cr false -cs true -pp path",
        "covnonproj -cr false -cs true",
        "stackproj -pp head+path -pcr left",
        "planar -prh relaxed -pcov true",
        *(["planar -prh relaxed"] if THOROUGH else []),
        "2planar -prh relaxed",
        "2planar -2pr true",
        "2planar -2pr true -prh relaxed -pp head",
    ],
)
def test_diagnostics_are_the_same(java, cli, trees, tmp_path, flags):
    algorithm = flags.split()[0]
    gold = [*trees[0], *(trees[1] if algorithm in ALL_TREES or "-pp" in flags else [])]
    if algorithm.endswith("planar") and "-pp" not in flags:  # and many that need a third plane
        gold += map(tree, all_heads(6)[:: 3 if THOROUGH else 61])
    formats.write(gold, "gold")
    feature = ONE_FEATURE.format(next(iter(translation.ALGORITHMS[algorithm].structures)))
    (tmp_path / "f.xml").write_text(xml([feature]))
    words = f"{LEARN} -a {flags} -di true -dif".split()
    java(*words, "theirs")
    assert cli("malt", "-c", "ours", *words, "ours").status == 0
    ours = (tmp_path / "ours").read_text().splitlines()
    assert len(ours) == len(gold)
    assert ours == (tmp_path / "theirs").read_text().splitlines()


@pytest.mark.parametrize("algorithm", ["nivreeager", "nivrestandard"])
def test_derive_prints_the_same_moves(java, cli, treebanks, tmp_path, algorithm):
    gold = [tree for tree in formats.read(treebanks / "sv-dev.conllu") if not lifts(tree)]
    formats.write(gold, "gold")
    (tmp_path / "f.xml").write_text(xml([ONE_FEATURE.format("Stack")]))
    java(*f"{LEARN} -a {algorithm} -di true -dif theirs".split())
    theirs = [line.partition(" ")[2] for line in (tmp_path / "theirs").read_text().splitlines()]
    system = translation.ALGORITHMS[algorithm].system
    ours = cli("derive", "gold", "--system", system, "--root", "stack", "--to", "moves").out
    assert len(theirs) == len(gold) == 489
    assert ours.splitlines() == theirs


def test_its_moves_under_the_tree_constraint_are_legal_and_complete_here(java, trees, tmp_path):
    formats.write(trees[0][:10], "gold")
    formats.write(trees[1][:20], "test")
    java("-m", "learn", "-i", "gold", "-if", "conllu")
    java("-i", "test", "-o", "parsed", "-nt", "true", "-di", "true", "-dif", "theirs")
    lines, system = (tmp_path / "theirs").read_text().splitlines(), ArcEagerTree()
    assert any("USH" in line for line in lines)
    for number, (line, parsed) in enumerate(zip(lines, formats.read("parsed"), strict=True), 1):
        moves = [Move.read(word) for word in line.split()[1:] if word != "*"]
        ours = Derivation(system, parsed, replay(system, parsed, moves))
        assert system.terminal(ours.configs[-1]) and ours.tree == parsed
        assert files.moves_line(number, ours, None) == line


def every_function(a, b, structures):
    """Return features that use every function except Suffix, Prefix, InputArc and InputArcDir.

    Those four have bugs in MaltParser.
    """
    addresses = [f"{name}[{k}]" for name in structures for k in range(3)]
    addresses += [f"{step}({node})" for step in STEPS for node in (a, b, f"ldep({b})")]
    yield from (f"InputColumn(FORM, {address})" for address in addresses)
    for node in a, b:
        yield from (f"InputColumn({name}, {node})" for name in ["LEMMA", "XPOSTAG", "ID"])
        yield from (f"NumOf({node}, {kind}, 0|1|3)" for kind in ["LDEPS", "RDEPS", "DEPS"])
        yield f"OutputColumn(DEPREL, rdep({node}))"
        yield f"Exists(head({node}))"
        yield rf"Split(InputColumn(FEATS, {node}), \|)"
    yield f"Distance({a}, {b}, 0|1|2|5)"
    yield f"Merge(InputColumn(UPOSTAG, {a}), OutputColumn(DEPREL, ldep({b})))"


@pytest.mark.parametrize(
    "flags, a, b",
    [
        ("nivreeager -pp head", "Stack[0]", "Input[0]"),
        ("covnonproj", "Left[0]", "Right[0]"),
        ("stacklazy", "Stack[1]", "Stack[0]"),
    ],
)
def test_features_tell_the_same_configurations_apart(java, trees, tmp_path, flags, a, b):
    """MaltParser saves its instances as numbers, and each must match exactly one of our values."""
    settings = options.resolve(options.read_flags(f"-a {flags}".split()))
    structures = translation.ALGORITHMS[settings["-a"]].structures
    features = sorted(every_function(a, b, structures))
    (tmp_path / "f.xml").write_text(xml(features))
    gold = trees[1][:: len(trees[1]) // 7]
    formats.write(gold, "gold")
    java(*f"{LEARN} -li true -a {flags}".split())
    saved = zipfile.ZipFile("java.mco").read("java/odm0.liblinear.ins").decode()
    theirs = [line.split()[1:] for line in saved.splitlines()]

    model = FeatureModel([translate(feature, structures) for feature in features])
    system, lifter = translation.system(settings), lifting.lifter(settings)
    derivations = (derive(lifter.lift(tree) if lifter else tree, system) for tree in gold)
    ours = [model(step.before) for derivation in derivations for step in derivation]
    assert len(ours) == len(theirs)
    unlike = []
    for feature, values, numbers in zip(features, zip(*ours), zip(*theirs), strict=True):
        codes = [frozenset(number.split("|")) for number in numbers]
        if not len(set(values)) == len(set(codes)) == len(set(zip(values, codes))):
            unlike.append(feature)
    assert unlike == []


@pytest.mark.parametrize("learner", ["liblinear", "libsvm"])
def test_the_built_in_models_have_the_same_features(maltparser, learner):
    jar = zipfile.ZipFile(maltparser[-1])
    described = ElementTree.fromstring(jar.read("appdata/options.xml"))
    paths = {v.get("name"): v.get("mapto") for v in described.iterfind(".//*[@flag='F']/*")}
    for name, algorithm in translation.ALGORITHMS.items():
        path = paths[name][1:].format(learner=learner, dataformat="conllx")
        theirs = read_features(jar.read(path).decode().splitlines(), path, algorithm.structures)
        ours, _ = translation.features(options.resolve({"-a": name, "-l": learner}))
        assert sorted(ours.names) == sorted(theirs.names)


def test_each_feature_file_in_the_jar_loads(maltparser):
    jar = zipfile.ZipFile(maltparser[-1])
    paths = [path for path in jar.namelist() if re.match(r"appdata/features/lib.*xml", path)]
    sizes = [len(read_features(jar.read(path).decode().splitlines(), path)) for path in paths]
    assert len(sizes) == 60 and min(sizes) == 13


def test_every_option_is_known_with_its_default(maltparser):
    described = ElementTree.fromstring(zipfile.ZipFile(maltparser[-1]).read("appdata/options.xml"))
    theirs = {
        f"-{option.get('flag')}": (f"{group.get('groupname')}-{option.get('name')}", option)
        for group in described
        for option in group.iter("option")
        if option.get("name") != "help"
    }
    assert theirs.keys() == options.OPTIONS.keys()
    for flag, (name, option) in theirs.items():
        assert options.OPTIONS[flag].name == name
        given = options.read_flags([f"--{name}={option.get('default')}"])
        assert options.resolve(given) == options.resolve({})


if THOROUGH:

    @pytest.mark.parametrize("enriched", [False, True])
    def test_accuracy_on_swedish(java, cli, shared, treebanks, enriched):
        flags = ["-F", shared / "peers/maltparser-enriched.xml", "-pp", "head"] if enriched else []
        test = treebanks / "sv-test.conllu"
        for run, out in (java, "theirs"), (lambda *words: cli("malt", "-c", "x", *words), "ours"):
            run("-m", "learn", "-i", treebanks / "sv-train.conllu", *flags)
            run("-m", "parse", "-i", test, "-o", out)
        ours, theirs = (evaluate(formats.read(test), formats.read(f)) for f in ("ours", "theirs"))
        assert ours.las >= theirs.las - 0.5

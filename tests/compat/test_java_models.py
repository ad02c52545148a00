"""Train models with the Java MaltParser, and check that we get the same parses from them.

They learn from a few Danish and Dutch trees, which gives many ties and rare classes. With
MALT_REF_THOROUGH they learn from the whole development sets, and parse the whole test sets.
"""

import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref import formats
from malt_ref.compat.mco.guide import with_pass_move
from malt_ref.features.xml_model import STEPS
from malt_ref.pseudo_projective import lifts
from malt_ref.systems import get_system
from tests.conftest import THOROUGH
from tests.render.last_pictures import check_last_pictures
from tests.trees import tree

pytestmark = pytest.mark.filterwarnings("ignore:.*has no place for these")

TAG = "InputColumn(UPOSTAG, {})".format
SPLIT = "-d UPOSTAG -s {} -T " + ("200" if THOROUGH else "12")


def xml(**submodels):
    def elements(features):
        return "".join(f"<feature>{feature}</feature>" for feature in features)

    parts = (
        f'<submodel name="{name.replace("_", ".")}">{elements(features)}</submodel>'
        for name, features in submodels.items()
    )
    return f"<featuremodels><featuremodel>{''.join(parts)}</featuremodel></featuremodels>"


def every_function(a, b):
    yield from (TAG(f"{step}({node})") for step in STEPS for node in (a, b))
    for node in a, b:
        yield from (f"InputColumn({name}, {node})" for name in ["UPOSTAG", "LEMMA", "FEATS"])
        yield from (f"NumOf({node}, {kind}, 0|1|3)" for kind in ["LDEPS", "RDEPS", "DEPS"])
        yield from (f"OutputColumn(DEPREL, {node})", f"Exists(head({node}))")
        yield rf"Split(InputColumn(FEATS, {node}), \|)"
        yield f"Merge({TAG(node)}, OutputColumn(DEPREL, rdep({node})))"
    yield from (f"Distance({a}, {b}, 0|1|2|5)", f"OutputArc(HEAD, {a}, {b})")
    yield f"Merge(Merge({TAG(f'ldep({a})')}, {TAG(f'head({b})')}), Distance({a}, {b}, 0|2))"


PAIR = [TAG("Stack[0]"), TAG("Input[0]"), TAG("Input[1]")]
FILES = {
    "nivre.xml": xml(MAIN=every_function("Stack[0]", "Input[0]")),
    "stack.xml": xml(MAIN=[*every_function("Stack[1]", "Stack[0]"), TAG("Input[0]")]),
    "cov.xml": xml(MAIN=[*every_function("Left[0]", "Right[0]"), "Exists(Left[1])"]),
    "two.xml": xml(
        MAIN=[*every_function("ActiveStack[0]", "Input[0]"), "Exists(InactiveStack[1])"]
    ),
    "faults.xml": xml(
        MAIN=[
            *PAIR,
            "Suffix(InputColumn(FORM, Stack[0]), 1)",
            "Prefix(InputColumn(UPOSTAG, Input[1]), 2)",
            "InputColumn(ID, Stack[0])",
            "InputTable(LEMMA, Input[0])",
            "InputArcDir(ID, Stack[0])",
        ]
    ),
    "sub.xml": xml(
        T_TRANS=PAIR,
        A_DEPREL=[*PAIR[:2], "InputColumn(FORM, Input[0])"],
        LA_A_DEPREL=[*PAIR[:2], "InputColumn(FORM, Stack[0])"],
    ),
    "old.par": "LEX STACK\nLEX INPUT\nDEP STACK\nDEP INPUT 0 0 0 -1\nFEATS INPUT".replace(
        " ", "\t"
    ),
}
CASES = [
    "nivreeager -pp head",
    "nivreeager -nr false -ne true -nv novalue -F nivre.xml -pp path -pcr left -grl DEPREL=top",
    "nivreeager -l libsvm -pp head+path " + SPLIT.format("Input[0]"),
    "nivreeager -F faults.xml -nv none",
    "nivreeager -F old.par -pp head+path -pcr head",
    "nivreeager -F sub.xml -gds T.TRANS;A.DEPREL " + SPLIT.format("Input[0]"),
    "nivrestandard -gds T.TRANS,A.DEPREL -pp head -gcs ^ -k 3",
    "covproj -cs true -pp baseline " + SPLIT.format("Left[1]"),
    "covnonproj -cr false -F cov.xml -nv rootnode -lo -s_1",
    "stackproj -pp head " + SPLIT.format("Stack[0]"),
    "stacklazy -F stack.xml -l libsvm -lo -t_2_-g_0.05",
    "planar -pcon full -pcov true",
    "2planar -prh relaxed -2pr true -F two.xml",
]
if THOROUGH:
    CASES += [
        f"{algorithm} {flags}"
        for algorithm, first in [
            *(("nivreeager", "Input[0]"), ("nivrestandard", "Stack[0]")),
            *(("covproj", "Right[0]"), ("covnonproj", "Left[0]")),
            *(("stackproj", "Stack[1]"), ("stackeager", "Stack[0]"), ("stacklazy", "Stack[0]")),
            *(("planar", "Input[0]"), ("2planar", "ActiveStack[0]")),
        ]
        for flags in ("-pp head+path", "-l libsvm -pp path " + SPLIT.format(first))
    ]
    CASES += [
        "planar -prh relaxed -pacy false -pcon reduceonly",  # the Java tool would hang with -pp
        "2planar -pcov true -pacy false -gds T.TRANS#A.DEPREL",
        "stackeager -l libsvm -gds T.TRANS,A.DEPREL -lo -t_0",
        "nivreeager -l libsvm",
    ]


@pytest.fixture
def data(treebanks, tmp_path, monkeypatch):
    """`data("da")` writes the files train and test in a new current folder."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def write(language, format="conllu"):
        # The Java reader takes an empty node for a word.
        dev, test = (
            [replace(s, extras=()) for s in formats.stream(treebanks / f"{language}-{part}.conllu")]
            for part in ("dev", "test")
        )
        if not THOROUGH:
            dev, test = [*dev[:25], *[s for s in dev[:200] if lifts(s)][:15]], test[:25]
        formats.write(dev, "train", format)
        formats.write(test, "test", format)

    return write


def arcs(path):
    """Read the arcs from a file's text, because a parse with -pacy false may not be a tree."""
    rows = (line.split("\t") for line in Path(path).read_text().splitlines())
    return [row[6:8] if len(row) == 10 else row[2:] for row in rows if len(row) > 1]


@pytest.mark.parametrize("flags", CASES)
def test_the_parses_are_the_same(java, cli, data, flags):
    data(["da", "nl"][CASES.index(flags) % 2])
    java(*f"-m learn -i train -if conllu -a {flags}".split())
    java("-i", "test", "-o", "theirs")
    done = cli("parse", "java.mco", "test", "-o", "ours")
    assert done.status == 0, done.err
    assert arcs("ours") == arcs("theirs")

    # The derivation gives the same tree as the parse, and its steps can be explained.
    model = malt.load("java.mco") if "faults" not in flags else _with_note()
    first = formats.read("test")[0]
    debugger = malt.Debugger(first, model=model)
    assert "feature" in debugger.features()
    explained = [debugger.goto(k).why(full=True) for k in range(8)]
    assert any("total" in text for text in explained)
    derivation = debugger.run().derivation
    assert list(derivation.output.heads[1:]) == [int(h) for h, _ in arcs("theirs")[: len(first)]]
    check_last_pictures(derivation, model.parse(first))


def test_after_a_pass_no_arc_may_lead_to_the_right():
    system = with_pass_move(get_system("covington-projective"))
    c = system.initial(tree([2, 0, 2]))
    for kind in ["NA", "LA", "NA", "PASS", "NA"]:
        c = system.apply(c, malt.Move(kind))
    assert (c.stack, c.buffer) == ((0, 1, 2), (3,))


def _with_note():
    with pytest.warns(malt.MaltWarning, match="depends on the sentences that were parsed before"):
        return malt.load("java.mco")


@pytest.mark.parametrize("root", ["true", "false"])
def test_its_flags_parse_under_the_tree_constraint_and_write_the_moves(java, cli, data, root):
    data("da", "conllx")
    java(*f"-m learn -i train -nr {root} -ic ISO-8859-15 -oc ISO-8859-15".split())
    flags = ["-i", "test", "-nt", "true", "-di", "true", "-o"]
    java(*flags, "theirs", "-dif", "their-moves")
    assert cli("malt", "-c", "java", *flags, "ours", "-dif", "our-moves").status == 0
    assert Path("ours").read_bytes() == Path("theirs").read_bytes()
    assert Path("our-moves").read_bytes() == Path("their-moves").read_bytes()


def test_a_model_of_malt_tab(java, cli, data):
    data("nl", "tab")
    for name in "train", "test":  # the Java reader would take some words for comments
        Path(name).write_text(Path(name).read_text().replace("-", "_"))
    java("-m", "learn", "-i", "train", "-if", "malttab")
    java("-i", "test", "-o", "theirs")
    assert cli("malt", "-c", "java", "-i", "test", "-o", "ours").status == 0
    assert Path("ours").read_text() == Path("theirs").read_text()


def test_a_format_of_the_users_own(java, cli, data):
    data("da")
    columns = "ID:INPUT CLASS:INPUT NOTE:IGNORE WORD:INPUT SIZE:INPUT DEPREL:x HEAD:HEAD"
    elements = (
        f'<column name="{name}" category="{category.replace("x", "DEPENDENCY_EDGE_LABEL")}" '
        f'type="{"REAL" if name == "SIZE" else "STRING"}" default="?"/>'
        for name, category in (column.split(":") for column in columns.split())
    )
    elements = sorted(elements, key=lambda element: "DEPREL" in element)  # Java needs HEAD first
    Path("own.xml").write_text(f'<dataformat name="own">{"".join(elements)}</dataformat>')
    names = "CLASS", "WORD", "SIZE"
    features = [f"InputColumn({name}, {at}[0])" for name in names for at in ("Stack", "Input")]
    Path("f.xml").write_text(xml(MAIN=features))
    for name in "train", "test":
        Path(name).write_text(
            "".join(
                f"{k}\t{w.upos}\tx\t{w.form}\t{len(w.form) / 8}\t{w.head}\t{w.label}\n"
                + ("\n" if k == len(gold) else "")
                for gold in formats.read(name)
                for k, w in enumerate(gold, 1)
            )
        )
    java("-m", "learn", "-i", "train", "-if", "own.xml", "-F", "f.xml")
    java("-i", "test", "-o", "theirs")
    assert cli("malt", "-c", "java", "-i", "test", "-o", "ours", "-if", "own.xml").status == 0
    assert Path("ours").read_text() == Path("theirs").read_text()
    assert cli("parse", "java.mco", "test", "-o", "parsed", "--jobs", "2").status == 0
    theirs = [line.split("\t")[5:] for line in Path("theirs").read_text().splitlines() if line]
    assert arcs("parsed") == theirs


def test_what_the_java_tool_lifted_is_lowered_with_its_file(java, cli, data):
    data("nl", "conllx")
    java(*["-m", "proj", "-i", "train", "-o", "lifted", "-pp", "head"])
    assert cli("malt", *["-c", "java", "-m", "deproj", "-i", "lifted", "-o", "ours"]).status == 0
    java(*["-m", "deproj", "-i", "lifted", "-o", "theirs"])
    assert arcs("ours") == arcs("theirs") != arcs("lifted")
    assert "holds no parser" in cli("parse", "java.mco", "test").err


def test_info_and_unpack(java, cli, data):
    data("da")
    java("-m", "learn", "-i", "train", "-if", "conllu")
    assert (
        "parsing_algorithm (  -a)              nivreeager"
        in cli("malt", "-c", "java", "-m", "info").out
    )
    assert cli("malt", "-c", "java", "-m", "unpack").status == 0
    packed = zipfile.ZipFile("java.mco")
    assert {path.as_posix(): path.read_bytes() for path in Path("java").iterdir()} == {
        name: packed.read(name) for name in packed.namelist()
    }
    assert "exists already" in cli("malt", "-c", "java", "-m", "unpack").err
    for command in "derive", "draw":
        done = cli(command, "test", "--sentence", "1", "--model", "java.mco")
        assert done.status == 0 and "ROOT" in done.out

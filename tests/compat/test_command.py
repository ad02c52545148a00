"""Tests of `malt-ref malt`, with the commands that a course's lab instructions would use."""

import shutil
import zipfile
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.compat import lifting, options, training, translation
from malt_ref.model.storage import archive
from malt_ref.systems.arc_eager import ArcEager
from tests.trees import tree

LEARN = "-c m -m learn -i train -if conllu"


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    """Return a function that runs `malt-ref malt` with some flags, and checks the exit status.

    It runs in a folder that has the files `train`, `crossing` and `test`.
    """
    monkeypatch.chdir(tmp_path)
    shutil.copy(malt.sample("sv.conllu"), "train")
    shutil.copy(malt.sample("nonprojective.conllu"), "crossing")
    malt.write(malt.read(malt.sample("en-test.conllu"))[:20], "test")

    def run(flags, status=0):
        outcome = cli("malt", *flags.split())
        assert outcome.status == status, outcome.err
        return outcome

    return run


def las(gold, parsed):
    return malt.evaluate(malt.read(gold), malt.read(parsed)).las


@pytest.mark.parametrize("learner", ["liblinear", "libsvm"])
@pytest.mark.parametrize("algorithm", options.ALGORITHMS)
def test_each_algorithm_and_learner_learns_its_training_data(run, algorithm, learner):
    run(f"{LEARN} -a {algorithm} -l {learner} -lo -c_10_-e_0.01 -pp head")
    run("-c m -m parse -i train -o out")
    assert las("train", "out") == 100


@pytest.mark.parametrize(
    "flags",
    [
        "-a planar -pcon reduceonly -pacy false",
        "-a 2planar -2pr true -pcov true",
        "-gds T.TRANS+A.DEPREL+A.PPLIFTED",
        "-gds T.TRANS,A.DEPREL -l libsvm",
        "-gds T.TRANS;A.DEPREL -d UPOSTAG -s Input[0] -T 5",
    ],
)
def test_constraints_and_decisions_are_saved_with_the_model(run, flags):
    run(f"{LEARN} {flags} -lo -c_10_-e_0.01 -pp head")
    run("-c m -m parse -i train -o out")
    assert las("train", "out") == 100
    given = options.resolve(
        options.read_flags(f"{LEARN} {flags} -lo -c_10_-e_0.01 -pp head".split())
    )
    fresh, _ = training.learn(malt.read("train"), given)
    loaded, test = malt.load("m.mco"), malt.read("test")
    assert loaded.parser.system == fresh.parser.system
    assert list(loaded.stream(test)) == list(fresh.stream(test))
    assert "total" in malt.Debugger(test[0], model=loaded).goto(2).why(full=True)


def test_each_decision_sees_its_own_submodel(run):
    submodel = '<submodel name="{}"><feature>InputColumn({}, Input[0])</feature></submodel>'.format
    both = submodel("T.TRANS", "UPOSTAG") + submodel("A.DEPREL", "FORM")
    Path("f.xml").write_text(f"<featuremodels><featuremodel>{both}</featuremodel></featuremodels>")
    run(f"{LEARN} -F f.xml -gds T.TRANS,A.DEPREL")
    guide = malt.load("m.mco").parser
    assert guide.classifier.first.part(guide.features.names) == ("upos(input[0])",)
    assert guide.classifier.labels["LA"].part(guide.features.names) == ("w(input[0])",)
    run(f"{LEARN} -F f.xml")
    assert malt.load("m.mco").parser.features.names == ("upos(input[0])",)


def test_the_options_reach_the_model(run):
    run(f"{LEARN} -nr false -ne TRUE -nv rootnode -l libsvm -d UPOSTAG -s Stack[1] -T 9 -lo -g_0.5")
    model = malt.load("m.mco")
    assert model.parser.system == ArcEager("none", allow_reduce=True)
    assert (model.parser.features.nulls, len(model.parser.features)) == ("rootnode", 15)
    assert (model.settings["split"], model.settings["split_threshold"]) == ("upos(stack[1])", 9)
    assert model.settings["learner_options"].endswith("-c 1 -r 0 -e 1.0 -g_0.5")


@pytest.mark.parametrize("given, last", [("", "-e 0.02"), ("-c_1e-2_-e_0.5", "-e 0.1")])
def test_the_tolerance_of_liblinear_is_tightened(given, last):
    assert translation.learner({"-l": "liblinear", "-lo": given})[1].endswith(last)


def test_moves_go_to_standard_error_with_no_device_file(run):
    moves = run(f"{LEARN} -di true -v off").out
    assert moves.startswith("1 ")
    assert run(f"{LEARN} -di true -dif stderr -v off") == (0, "", moves)


def test_libsvm_is_not_split_unless_asked(run):
    assert "needs both -d and -s" in run(f"{LEARN} -l libsvm -d POSTAG").err
    assert "split" not in malt.load("m.mco").settings


def test_the_format_chooses_the_tag_column(run):
    for flags, column in ("", "xpos"), ("-if /appdata/dataformat/conllu.xml", "upos"):
        run(f"-c m -m learn -i test {flags}")
        assert malt.load("m.mco").columns.tag_column == column


def test_headless_words_get_the_root_label_and_are_not_joined(run):
    run(f"{LEARN} -nr false -grl TOP")
    run("-c m -i test -o out")
    roots = [[word.label for word in s if word.head == 0] for s in malt.read("out")]
    assert {label for labels in roots for label in labels} == {"TOP"}
    assert max(map(len, roots)) > 1

    moves = run("-c m -i test -o out -nt true -di true").out
    assert [sentence.heads.count(0) for sentence in malt.read("out")] == [1] * 20
    assert "* USH" in moves and moves.startswith("1 * SH")


def test_a_tree_is_lifted_only_if_the_system_cannot_derive_it(run):
    covered = tree([3, 0, 0])
    assert lifting.derivable_tree(ArcEager(), covered).heads == (None, 0, 0, 0)
    assert lifting.derivable_tree(ArcEager("none", allow_reduce=True), covered) is covered
    malt.write([covered], "covered")
    assert "left out" not in run("-c m -m learn -i covered -pp head -pcr ignore").err
    assert "4 sentences are non-projective" in run("-c m -m learn -i crossing").err


def test_proj_learn_parse_deproj(run):
    run("-c p -m proj -i crossing -o lifted -if conllu -pp head+path")
    assert "|" in "".join(word.label for word in malt.read("lifted")[0])
    run("-c m -m learn -i lifted -if conllu -lo -c_10_-e_0.01")
    run("-c m -m parse -i lifted -o parsed")
    run("-c p -m deproj -i parsed -o lowered")
    assert las("crossing", "lowered") == 100
    assert "made by -m proj" in run("-c p -m parse -i lifted", 2).err


def test_input_as_nltk_writes_it(run):
    """NLTK writes the tag in both columns, and dummy heads and labels."""
    run("-c m.mco -m learn -i test -lo -c_10")
    gold = malt.read("test")[0]
    rows = (f"{k}\t{w.form}\t_\t{w.xpos}\t{w.xpos}\t_\t0\ta\t_\t_\n" for k, w in enumerate(gold, 1))
    Path("in").write_text("".join(rows) + "\n\n")
    run("-c m.mco -i in -o out -m parse")
    assert malt.read("out")[0].heads == gold.heads


def test_formats_and_character_sets(run):
    run("-m convert -i train -if conllu -o latin -of malttab -oc ISO-8859-1")
    assert "å".encode("latin-1") in Path("latin").read_bytes()
    run("-c m -m learn -i latin -if malttab -ic ISO-8859-1 -lo -c_10 -a stacklazy")
    run("-c m -i latin -o out")
    assert Path("out").read_text(encoding="utf-8") == Path("latin").read_text(encoding="latin-1")
    assert "has no" in run("-c m -i latin -o ascii -oc US-ASCII", 2).err
    assert not Path("ascii").exists()


OPTION_FILE = """<?xml version="1.0" encoding="UTF-8"?>
<experiment><optioncontainer>
  <optiongroup groupname="config">
    <option name="name" value="m"/><option name="flowchart" value="learn"/>
    <option name="workingdir" value="models"/><option name="logging" value="debug"/>
  </optiongroup>
  <optiongroup groupname="singlemalt"><option name="parsing_algorithm" value="{}"/></optiongroup>
  <optiongroup groupname="graph"><option name="root_label" value="file"/></optiongroup>
  <optiongroup groupname="guide"><option name="kbest" value="-1"/></optiongroup>
</optioncontainer></experiment>"""


def test_the_model_overrides_flags_which_override_the_option_file(run):
    Path("models").mkdir()
    Path("options.xml").write_text(OPTION_FILE.format("covproj"))
    assert run("-grl flag -f options.xml --infile=train -v off").err == ""
    saved = [line.split()[1:] for line in run("-c m -w models -m info").out.splitlines()]
    assert ["-a", "covproj"] in saved and ["-grl", "flag"] in saved
    assert "-a stackproj is ignored" in run("-c m -w models -i train -a stackproj").err

    Path("options.xml").write_text(OPTION_FILE.format("3planar"))
    message = run("-f options.xml", 2).err
    assert message.startswith("options.xml:7: ") and "3planar" in message


def test_models_pass_between_the_two_command_lines(run, cli):
    assert cli("train", "train", "-o", "own.mco", "--system", "arc-eager").status == 0
    assert run("-c own -i train -if conllu").out == cli("parse", "own.mco", "train").out
    assert "* RE" in run("-c own -i test -if conllu -o out -nt true -di true").out
    run(LEARN)
    assert run("-c m -i train").out == cli("parse", "m.mco", "train").out


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("-c m -m analyze", "-m analyze is not supported"),
        (f"{LEARN} -gds A.DEPREL,T.TRANS", "-gds A.DEPREL,T.TRANS is not supported"),
        (f"{LEARN} -fp rules.xml", "is not supported"),
        (f"{LEARN} -if conll2009.xml", "-if conll2009.xml is not supported"),
        (f"{LEARN} -lo -s_2", "does not support -s 2"),
        (f"{LEARN} -x 1", "'-x' is not an option"),
        (f"{LEARN} --charset UTF-8", "--input-charset or --output-charset"),
        (f"{LEARN} -nr maybe", "choose from true, false"),
        (f"{LEARN} -T many", "whole number"),
        (f"{LEARN} -oc rot13", "unknown character set"),
        (f"{LEARN} -d POSTAG -s Left[0]", "unknown address function 'Left'"),
        (f"{LEARN} -F absent.xml", "absent.xml: "),
        (f"{LEARN} -w absent", "its folder does not exist"),
        (f"{LEARN} -di true -dif absent/moves", "its folder does not exist"),
        (f"{LEARN} -a", "-a needs a value"),
        ("-c -m learn", "-c needs a value"),
        ("-m learn -i train", "name the model with -c"),
        ("-c m -i train", "m.mco: "),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(run, flags, cause):
    assert cause in run(flags, 2).err
    assert not Path("m.mco").exists()


def test_a_zip_that_is_no_model_and_a_damaged_model_are_explained(run):
    with zipfile.ZipFile("java.mco", "w") as jar:
        jar.writestr("java/java_singlemalt.info", "")
    assert "so it is not a MaltParser model" in run("-c java -i train", 2).err
    archive.save("odd.mco", {"pipeline": {"settings": {"maltparser": {"-if": "other"}}}})
    assert "damaged" in run("-c odd -m deproj -i train", 2).err


def test_an_error_in_the_input_names_this_commands_flags(run):
    shutil.copy(malt.sample("economic-news.tab"), "tab")
    assert "(the file is read as -if conllx)" in run("-c m -m learn -i tab", 2).err
    Path("old").write_bytes(Path("train").read_text(encoding="utf-8").encode("latin-1"))
    assert "character set with -ic" in run("-c m -m learn -i old", 2).err

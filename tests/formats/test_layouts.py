"""Trees in the layouts that people type, or save from a spreadsheet."""

import csv
import json
import lzma
import warnings
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref import formats
from malt_ref.graph import Sentence, Word
from malt_ref.support.errors import MaltError

LAYOUTS = Path(__file__).parents[1] / "inputs" / "layouts"
EXPECTED = json.loads((LAYOUTS / "expected.json").read_text())
SAID = {
    "bad-multiword-range.conllu": "the range 3-7 runs past the last word",
    "sentence-and-label-columns.txt": "the first column holds whole sentences",
    "underscored-words.conllu": "this treebank has no words",
}
TREES = malt.read(malt.sample("en-train.conllu"))

pytestmark = pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")


def essence(sentences):
    return [[(word.form, word.head) for word in sentence] for sentence in sentences]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("name", EXPECTED)
def test_the_layouts(cli, tmp_path, name):
    expected, model, out = EXPECTED[name], tmp_path / "model", tmp_path / "out"
    command = expected["command"]
    if command == "parse":
        malt.train(TREES[:5]).save(model)
    words = [
        *([model] if command == "parse" else []),
        LAYOUTS / name,
        *(["-o", out] if command != "validate" else []),
    ]
    status, report, err = cli(command, *words)
    if "says" in expected:
        assert SAID[name] in report + err
        return
    assert status == 0
    assert [[word.form for word in s] for s in formats.read(out)] == expected["forms"]
    if "heads" in expected:
        assert [list(s.heads[1:]) for s in formats.read(out)] == expected["heads"]


def test_an_inferred_layout_is_told_in_one_line(cli):
    path = LAYOUTS / "id-form-head-label.txt"
    said = "read as --columns id,form,head,deprel between spaces, based on its content"
    assert cli("convert", path).err == f"note: {path}: {said}\n"
    assert cli("convert", path, "--columns", "id,form,head,deprel").err == ""


def test_two_readings_are_both_shown(cli, saved):
    path = saved("1\tOwls\t2\t3\n2\thunt\t0\t3\n3\tvoles\t2\t0\n")
    status, out, err = cli("convert", path)
    assert (status, out) == (2, "")
    for columns, heads in ("id,form,head,-", (2, 0, 2)), ("id,form,-,head", (3, 3, 0)):
        assert f"--columns {columns} " in err
        assert formats.read(path, columns=columns)[0].heads[1:] == heads


def test_a_header_gives_each_column_its_meaning(saved):
    [[word]] = formats.read(saved("Relation;Notes;Head;Base form;POS;Word\nroot;hm;0;go;VERB;Go"))
    assert word == Word("Go", "go", "VERB", head=0, label="root")


def test_a_data_frame_with_its_own_column(saved):
    text = "row,word,id,head\n0,,# a comment,\n1,Owls,1.0,2.0\n2,hunt,2.0,0.0\n3,,,\n"
    assert essence(formats.read(saved(text))) == [[("Owls", 2), ("hunt", 0)]]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Dogs N 2 subj/bark V 0 root//Word POS Head Rel/Go V 0 root", ":4: .* a header"),
        ("1 Der 2 ART NK/2 Hund 3 NN SB/3 bellt 0 VVFIN --", "several ways"),
        ("text dep head/Go ROOT 0/home advmod 0", "counts .* from 0"),
        ("text dep head/I nsubj 1/saw ROOT 1", "counts .* from 0"),
        ("1 Dogs N 2 subj/2 bark V - root/3 loudly A 2 adv", ":2: the head '-'"),
    ],
)
def test_a_doubtful_table_is_refused(saved, text, said):
    with pytest.raises(MaltError, match=said):
        formats.read(saved(text.replace(" ", "\t").replace("/", "\n")))


@pytest.mark.parametrize(
    "text",
    ["Form, function, meaning\nThese are, we think, related.", "Form, function", "Leeds 2\nHull 0"],
)
def test_prose_is_no_table(saved, text):
    assert formats.opened(saved(text)).format is None


def test_sentences_may_be_told_apart_by_a_column(saved):
    text = "sentence,word,head\n1,Owls,2\n1,hunt,0\n2,Go,0\n"
    assert essence(formats.read(saved(text))) == [[("Owls", 2), ("hunt", 0)], [("Go", 0)]]


@pytest.mark.parametrize("joiner", "/_")
def test_tagged_words(saved, joiner):
    [one, two] = formats.read(saved("1/2~CD cup~NN\nGo~VB !~.\n".replace("~", joiner)))
    assert [(w.form, w.xpos) for w in (*one, *two)][::3] == [("1/2", "CD"), ("!", ".")]


def test_typed_dependencies_may_be_a_list_with_gaps(saved):
    with pytest.warns(match="word 2 is in no relation"):
        found = formats.read(saved("[dep(go-3, well-known-1), root(ROOT-0, go-3)]"))
    assert essence(found) == [[("well-known", 2), ("go", 0)]]


@pytest.mark.parametrize("ending", [".gz", ".bz2", ".xz"])
def test_compressed_files(saved, tmp_path, ending):
    formats.write(TREES, tmp_path / f"trees{ending}")
    data = (tmp_path / f"trees{ending}").read_bytes()
    assert b"nsubj" not in data and formats.read(saved(data)) == TREES
    with pytest.raises(MaltError, match=f"{ending} file is truncated"):
        formats.read(saved(data[:-30]))


def test_the_limits_apply_to_a_compressed_file(saved):
    with pytest.raises(MaltError, match="MALT_REF_MAX_LINE"):
        formats.read(saved(lzma.compress(b"a" * 30_000_000, preset=0)))


def test_a_sheet_reads_back_and_holds_no_formula(tmp_path):
    forms = ["=1+1", "+A1", "-2+3", "@x", "'=1", "007", "1-2", "TRUE", "3.50", 'a,"b";', "'s", "#"]
    extras = ((0, "# text = =1, 2"), (1, "2-3\t=x" + "\t_" * 8))
    words = [Word(form, form, head=k, label="dep") for k, form in enumerate(forms)]
    written = [Sentence(words, extras), *TREES[:3]]
    formats.write(written, tmp_path / "sheet", "csv")
    with open(tmp_path / "sheet", encoding="utf-8-sig", newline="") as file:
        assert not [x for row in csv.reader(file) for x in row if x.startswith((*"=+-@",))]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        found = formats.read(tmp_path / "sheet")
    assert [(s.words, s.extras) for s in found] == [(s.words, s.extras) for s in written]


def test_training_on_a_folder_or_several_files(cli, tmp_path):
    for name, trees in ("train", TREES[:3]), ("dev", TREES[3:5]), ("test", TREES[5:6]):
        formats.write(trees, tmp_path / f"en_x-ud-{name}.conllu")
        (tmp_path / f"en_x-ud-{name}.txt").write_text("Raw text.")
    err = cli("train", tmp_path, "-o", tmp_path / "m").err
    assert "training on en_x-ud-train.conllu only" in err and "3 sentences" in err
    files = tmp_path / "en_x-ud-dev.conllu", "sample:economic-news.tab"
    assert "3 sentences" in cli("train", *files, "-o", tmp_path / "m").err

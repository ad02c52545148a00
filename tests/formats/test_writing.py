import warnings
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malt_ref import formats
from malt_ref.graph import Sentence, Word
from malt_ref.support.errors import MaltError, MaltWarning

INPUTS = Path(__file__).parents[1] / "inputs"
FIELDS = {
    "conllu": ["lemma", "upos", "xpos", "feats", "deps", "misc"],
    "conllx": ["lemma", "upos", "xpos", "feats", "deps", "misc"],
    "csv": ["lemma", "upos", "xpos", "feats", "deps", "misc"],
    "tab": ["xpos"],
    "xml": ["lemma", "xpos"],
}
values = st.sampled_from(
    ["a", "#", "_", "1", "1-2", "a b", '"', "'<&>", "&amp;", "a\u2028b", "\u00a0", "\x85", "風"]
)

quietly = pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")


def sentences(format):
    held = values.filter(str.strip)
    words = st.builds(
        Word,
        form=values | st.just(" "),
        head=st.none() | st.integers(0, 9),
        label=st.sampled_from([None, "a|b%", "nmod:poss"]),
        **{name: held if name in FIELDS[format] else st.just("_") for name in FIELDS["conllu"]},
    )
    sentence = st.lists(words, min_size=1, max_size=3)
    return st.lists(sentence.map(lambda w: Sentence(w, (), format, "xpos")), min_size=1, max_size=2)


@quietly
@pytest.mark.parametrize("format", formats.NAMES)
@settings(max_examples=25)
@given(data=st.data())
def test_every_format_reads_what_it_wrote(tmp_path, format, data):
    written = data.draw(sentences(format))
    (tmp_path / "out").write_bytes(formats.to_text(written, format).encode())
    assert formats.read(tmp_path / "out", format=format) == written


@pytest.mark.parametrize(
    "name",
    ["empty-node.conllu", "multiword-range.conllu", "several-roots.conll", "three-columns.dp"],
)
def test_a_clean_file_comes_out_as_it_went_in(name):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert formats.to_text(formats.read(INPUTS / name)).encode() == (INPUTS / name).read_bytes()


def test_lines_that_are_not_words_keep_their_places(tmp_path):
    ids = ["0.1", "1-2", "1", "1.1", "1.2", "2", "2.1"]
    rows = [f"{id}\tw\t_\tX\t_\t_\t_\t_\t_\tA=b\n" for id in ids]
    text = "#\n# text_en = \n" + "".join(rows) + "# after\n\n"
    (tmp_path / "in").write_bytes(text.encode())
    assert formats.to_text(formats.read(tmp_path / "in")) == text


@pytest.mark.parametrize("name", ["sv-dev", "zh-dev", "nl-test"])
def test_real_treebanks_are_conllu_and_come_out_as_they_went_in(treebanks, name):
    path = treebanks / f"{name}.conllu"
    read = formats.read(path)
    assert (read[0].format, read[0].tag_column) == ("conllu", "upos")
    assert formats.to_text(read).encode() == path.read_bytes()


@quietly
@pytest.mark.parametrize("second", formats.NAMES)
@pytest.mark.parametrize("first", formats.NAMES)
@pytest.mark.parametrize(
    "name", ["multiword-range.conllu", "eight-columns.conll", "three-columns.dp"]
)
def test_conversions_carry_the_words_the_tree_and_the_part_of_speech(tmp_path, name, first, second):
    def essence(sentences):
        return [(str(s), s.tags, s.heads, s.labels) for s in sentences]

    sentences = original = formats.read(INPUTS / name)
    for format in first, second:
        formats.write(sentences, tmp_path / "out", format)
        sentences = formats.read(tmp_path / "out")
        assert essence(sentences) == essence(original)


def test_both_conll_tag_columns_are_filled():
    text = formats.to_text(formats.read(INPUTS / "three-columns.dp"), "conllu")
    assert text.splitlines()[2] == "1\tThe\t_\tDT\tDT\t_\t2\t_\t_\t_"
    text = formats.to_text(formats.read(INPUTS / "utf8-bom.conllu"), "conllx")
    assert text.startswith("1\tRäven\t_\tNOUN\tNOUN\t_\t2\tnsubj\t_\t_\n")


@pytest.mark.parametrize(
    "format, lost",
    [
        ("conllx", "DEPS, MISC, comments, empty nodes"),
        ("tab", "DEPS, FEATS, LEMMA, MISC, XPOS, comments, empty nodes"),
        ("xml", "DEPS, FEATS, MISC, XPOS, empty nodes"),
    ],
)
def test_one_warning_names_all_that_is_left_out(format, lost):
    word = Word("Run", "run", "VERB", "VB", "Mood=Imp", 0, "root", "0:root", "A=b")
    sentence = Sentence([word], ((0, "# sent_id = a"), (1, "1.1" + 9 * "\t_")))
    with pytest.warns(MaltWarning) as caught:
        formats.to_text([sentence, sentence], format)
    assert [str(warning.message).partition(": ")[2] for warning in caught] == [lost]


def test_a_sentences_id_passes_through_xml(tmp_path):
    formats.write([Sentence([Word("a")], ((0, "# sent_id = <a>"),))], tmp_path / "out", "xml")
    assert formats.to_text(formats.read(tmp_path / "out"), "conllu").startswith("# sent_id = <a>\n")


def test_several_roots_in_new_conllu_get_a_warning():
    with pytest.warns(MaltWarning, match="expect one root"):
        formats.to_text(formats.read(INPUTS / "several-roots.conll"), "conllu")


@pytest.mark.parametrize(
    "format, form",
    [("conllu", "a\tb"), ("conllx", "a\nb"), ("tab", ""), ("tab", "a "), ("xml", "a\x0b")],
)
def test_a_value_that_the_format_cannot_hold_is_refused(tmp_path, format, form):
    sentence = Sentence([Word("fine"), Word(form)])
    with pytest.raises(MaltError, match=r"cannot hold .* word 2"):
        formats.write([sentence], tmp_path / "out", format)
    with pytest.raises(MaltError, match="no words"):
        formats.write([replace(sentence, words=())], tmp_path / "out", format)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["eight-columns.conll", "three-columns.dp", "crlf.conllu"])
def test_the_ud_scorer_takes_our_conllu(tmp_path, name):
    scorer = pytest.importorskip("udtools.udeval")
    formats.write(formats.read(INPUTS / name), tmp_path / "out", "conllu")
    gold, parsed = (scorer.load_conllu_file(str(tmp_path / "out")) for _ in range(2))
    assert scorer.evaluate(gold, parsed)["LAS"].correct == sum(
        map(len, formats.read(INPUTS / name))
    )

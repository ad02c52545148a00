"""Read files as people save them. Each file in `tests/inputs` is of a kind that broke some tool."""

import io
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from malt_ref import formats, wellformed
from malt_ref.support.errors import MaltError, MaltWarning

INPUTS = Path(__file__).parents[1] / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text())


def table(text):
    """Expand a short notation for a table: / is a line end, a space is a tab, and ~ is a space."""
    return text.replace(" ", "\t").replace("~", " ").replace("/", "\n") + "\n"


DOGS, BARK = "1 Dogs _ NOUN NNS _ 2 nsubj _ _", "2 bark _ VERB VBP _ 0 root _ _"
XML = '<treebank><body>\n<sentence id="1">\n{}\n</sentence>\n</body></treebank>\n'


@pytest.fixture
def read(monkeypatch):
    def from_standard_input(text, **options):
        data = text if isinstance(text, bytes) else text.encode()
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
        return formats.read("-", **options)

    return from_standard_input


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("name", EXPECTED)
def test_the_inputs(read, name, piped):
    expected, path = EXPECTED[name], INPUTS / name
    if "error_line" in expected:
        with pytest.raises(MaltError) as caught:
            read(path.read_bytes()) if piped else formats.read(path)
        assert caught.value.place == (
            "<stdin>" if piped else str(path),
            expected["error_line"],
            None,
        )
        return
    sentences = read(path.read_bytes()) if piped else formats.read(path)
    if "illformed_sentence" in expected:
        faulty = [k for k, sentence in enumerate(sentences, 1) if any(wellformed.faults(sentence))]
        assert faulty == [expected["illformed_sentence"]]
    else:
        assert [[word.form for word in sentence] for sentence in sentences] == expected["forms"]
        assert [list(sentence.heads[1:]) for sentence in sentences] == expected["heads"]
    suffixes = {".conllu": "conllu", ".conll": "conllx", ".dp": "tab"}
    assert {sentence.format for sentence in sentences} == {suffixes[path.suffix]}


@pytest.mark.parametrize(
    "clean", [f"{DOGS}/{BARK}//{DOGS}/{BARK}", "Dogs NNS 2 SBJ/bark VBP 0 ROOT"]
)
@pytest.mark.parametrize(
    "old, new",
    [
        ("\n", " \n"),
        ("\n", "\t\t\n"),
        ("\n\n", "\n \t\n\u00a0\n\n"),
        ("\t", "   "),
        ("\t", " \t "),
        ("\n", "\n  "),
    ],
)
def test_untidy_separators_change_nothing(read, clean, old, new):
    assert read(table(clean).replace(old, new)) == read(table(clean))


@pytest.mark.parametrize(
    "text, format, tags",
    [
        (f"{DOGS}/{BARK}", "conllu", "NOUN VERB"),
        ("1 Dogs _ N NNS _ 0 ROOT _ _", "conllx", "NNS"),
        ("#~a~comment/1 Dogs _ N NNS _ 0 ROOT _ _", "conllu", "N"),
        ("1 Dogs _ N NNS _ 0 ROOT _ SpaceAfter=No", "conllu", "N"),
        ("1 Dogs _ N NNS _ 0 ROOT _ _/1.1 bark _ V _ _ _ _ _ _", "conllu", "N"),
        ("1 Dogs _ NOUN NNS _ 0 ROOT 0 ROOT", "conllx", "NNS"),
        ("1 Dogs _ NOUN NNS _ 0 ROOT", "conllx", "NNS"),
        ("1 Dogs _ NOUN NNS _", "conllx", "NNS"),
        (f"{DOGS}/{BARK}/3 ! _ . SENT _ 2 p _ _", "conllx", "NNS VBP SENT"),
        ("#~no~UPOS/1 Dogs _ _ NNS _ 0 root _ _", "conllu", "NNS"),
        ("1 Dogs _ N _ _ 0 ROOT _ _", "conllx", "N"),
        ("Dogs NNS/bark VBP", "tab", "NNS VBP"),
        ("Dogs~NNS/bark~VBP/.~.", "tab", "NNS VBP ."),
        ("# SYM 0 ROOT/#b SYM 1 X", "tab", "SYM SYM"),
        ("1 CD 0 ROOT", "tab", "CD"),
        ("<body> SYM", "tab", "SYM"),
        ("( -LRB-/a DT", "tab", "-LRB- DT"),
    ],
)
def test_the_format_and_its_part_of_speech_are_recognised(read, text, format, tags):
    [sentence] = read(table(text))
    assert (sentence.format, " ".join(sentence.tags[1:])) == (format, tags)


def test_recognition_can_be_overruled(read):
    text = table(f"{DOGS}/{BARK}")
    assert read(text, format="conllx")[0].tags[1] == "NNS"
    assert read(text, tag_column="xpos")[0].tags[1] == "NNS"
    assert read(table("Dogs NNS"), tag_column="upos")[0].tags[1] == "NNS"
    with pytest.raises(MaltError, match="unknown format 'xls'"):
        read(text, format="xls")


@pytest.mark.parametrize(
    "text",
    [
        "Dogs bark.\nCats purr.\n",
        "I have 2 dogs\nYou have 1 cat\n",
        "1 cup of flour and a pinch of sea salt\n",
        "# Title\nSome text follows\there, with one tab.\n",
        "(S (NP\n(NN IT)))\n",
        "( (S\n\t(NP (NN Dogs))))\n",
    ],
)
def test_other_text_is_handed_on_whole_or_refused(read, text):
    seen = []
    read("\n" + text, otherwise=lambda lines, file: seen.extend(lines) or [])
    assert seen == ["", *text.splitlines()]
    said = "looks like phrase-structure brackets" if text.startswith("(") else "is not CoNLL-U"
    with pytest.raises(MaltError, match=f"<stdin>:2: this {said}"):
        read("\n" + text)


@pytest.mark.parametrize(
    "text, said",
    [
        (table(f"{DOGS}//{BARK}"), ":3: .*no blank line inside"),
        (table(f"{DOGS}/3{BARK[1:]}"), ":2: the ID is '3' where 2"),
        (table(f"{DOGS}/{BARK[:-4]}"), ":2: this row has 8 columns, but should have 10"),
        (table(f"{DOGS[:-2]}/{BARK}"), ":1: this row has 9 columns"),
        (table(f"{DOGS}/{BARK} _ _ _ _//{DOGS}"), ":2: this row has 14 columns"),
        (table(f"{DOGS}/{BARK}".replace("bark _", "bark~_")), ":2: .*the space in 'bark _'"),
        (table(f"{DOGS}/{BARK}".replace("bark", "")), ":2: this row has no word form"),
        (table(DOGS.replace("2", "²")), ":1: the head '²' is not a number"),
        (table(DOGS.replace("2", "9" * 5000)), ":1: the head .* is not a number"),
        (table("Dogs NNS 2 SBJ/bark VBP 0"), ":2: this row has 3 columns, but should have 4"),
        (table("Dogs NNS 2 SBJ/bark VBP 0 ROOT/. . P 2"), ":3: the head 'P'"),
        ("\n\n" + XML.format('<word form="a & b"/>'), ":5: not well-formed XML"),
        (XML.format('<word form="a"/>')[:-12], "not well-formed XML"),
        (XML.format('<word id="2" form="a"/>'), ":3: the id is '2' where 1"),
        (XML.format('<word postag="a"/>'), ":3: this <word> has no form"),
        (XML.format('<word form="a" head="x"/>'), ":3: the head 'x'"),
        (XML.format("<sentence/>"), ":3: a <sentence> holds only <word>s"),
        (XML.format(""), ":2: this <sentence> has no <word>"),
        ('<body><word form="a"/></body>', ":1: this <word> is outside any sentence"),
        ('<?xml version="1.0"?><html/>', "not Malt-XML"),
        ('<!DOCTYPE t [\n<!ENTITY a "b">]><t/>', ":2: XML entity declarations are refused"),
        ('<!DOCTYPE t SYSTEM "t.dtd">' + XML.format('<word form="&auml;r"/>'), ":3: .*&auml;"),
    ],
)
def test_errors_name_the_line_and_the_cause(read, text, said):
    with pytest.raises(MaltError, match=said):
        read(text)


@pytest.mark.parametrize(
    "text, said",
    [
        (table(f"{DOGS}/{BARK}//#~the~end"), "'# the end', so it is left out"),
        (table("My title//Dogs NNS 0 ROOT"), ":3: this sentence has 4 columns"),
        (XML.format('<word form="a" chunk="B"/>'), "'chunk' .* left out"),
        ("\n \n", "is empty"),
    ],
)
def test_nothing_doubtful_passes_in_silence(read, text, said):
    with pytest.warns(MaltWarning, match=said):
        read(text)


def test_empty_cells_and_missing_heads(read):
    [sentence] = read(table(f"1 Dogs  NOUN     _ _/{BARK}"))
    assert sentence.heads == (None, None, 0) and sentence.labels == (None, None, "root")
    assert sentence.word(1).lemma == "_"


def test_each_word_records_its_line():
    [sentence] = formats.read(INPUTS / "multiword-range.conllu")
    assert [sentence.place_of(node).line for node in (1, 3, 4, 7)] == [3, 5, 7, 10]


SEEDS = [path.read_bytes() for path in sorted(INPUTS.rglob("*.*"))]
SEEDS += 8 * [b'<?xml version="1.0"?>' + XML.format('<word id="1" form="a" head="0"/>').encode()]
junk = st.sampled_from([bytes([byte]) for byte in b'\t\n\r #_.-10<>&"\0\xff']) | st.binary()


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(junk) + data[at + draw(st.sampled_from([0, 1, 9, 999])) :]
    return data


@pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")
@settings(max_examples=120)
@given(st.binary() | damaged_files())
def test_any_bytes_give_sentences_or_our_own_error(read, data):
    for format in None, *formats.NAMES:
        try:
            sentences = read(data, format=format)
        except MaltError as error:
            assert error.place.file == "<stdin>"
        else:
            assert all(sentence.words and all(w.form for w in sentence) for sentence in sentences)

"""A table is read by evidence, or refused with flags that work."""

import json
import random
import re
from pathlib import Path

import pytest

from malt_ref import formats
from malt_ref.support.errors import MaltError
from tests.conftest import THOROUGH
from tests.formats.random_tables import FOREIGN, USUAL, contents, random_table

INPUTS = Path(__file__).parents[1] / "inputs" / "tables"
EXPECTED = json.loads((INPUTS / "expected.json").read_text())

pytestmark = pytest.mark.filterwarnings("ignore::malt_ref.support.errors.MaltWarning")


@pytest.fixture
def saved(tmp_path):
    """Save a table from a short notation: / is a line end, a space is a tab, and ~ is a space."""

    def save(text, short=True):
        text = text.replace(" ", "\t").replace("~", " ").replace("/", "\n") if short else text
        (tmp_path / "table").write_bytes(text.encode())
        return tmp_path / "table"

    return save


@pytest.mark.parametrize("name", [name for name in EXPECTED if "forms" in EXPECTED[name]])
def test_the_tables(name):
    found, expected = formats.read(INPUTS / name), EXPECTED[name]
    assert [[word.form for word in sentence] for sentence in found] == expected["forms"]
    if "heads" in expected:
        heads = [["_" if h is None else h for h in sentence.heads[1:]] for sentence in found]
        assert heads == expected["heads"]


def test_no_word_of_a_text_is_taken_for_a_tag(cli, saved):
    status, out, _ = cli("parse", "sample:en.malt", INPUTS / "addresses.txt")
    assert status == 0 and all(f"{end}\t" in out for end in EXPECTED["addresses.txt"]["keeps"])
    for path in INPUTS / "dialogue.txt", saved("file_A/file_B/file_C"):
        status, out, err = cli("parse", "sample:en.malt", path)
        assert (status, out) == (2, "") and "--from text" in err
        out = cli("parse", "sample:en.malt", path, "--from", "text").out
        assert all(word in out for word in path.read_text().split())
        assert "--from text" not in cli("convert", path).err


@pytest.mark.parametrize(
    ("names", "share_read"),
    [(USUAL, 1), (FOREIGN, 0.75), (None, 0.45)],
    ids=["usual", "other", "no"],
)
def test_a_random_table_is_read_rightly_or_refused_with_a_right_flag(saved, names, share_read):
    seeds, read = range(1500 if THOROUGH else 150), 0
    for seed in seeds:
        trees, roles, text = random_table(random.Random(seed), names)
        path, failure = saved(text, short=False), f"seed {seed}:\n{text[:500]}"
        try:
            readings, read = [formats.read(path)], read + 1
        except MaltError as error:
            flags = re.findall(r"--columns (\S+)", error.cause)
            readings = [formats.read(path, columns=columns) for columns in flags]

        right = [found for found in readings if contents(found, roles) == contents(trees, roles)]
        assert any(("head" in roles) == (found[0].heads[1] is not None) for found in right), failure
    assert read >= share_read * len(seeds)


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("Satz word/7 Dogs/7 bark//8 Cats/8 sleep", "Dogs bark/Cats sleep"),
        ("s word head/a Dogs 2/a bark 0/b Cats 2/b sleep 0", "Dogs bark/Cats sleep"),
        ("Sentence~#,Word,POS/Sentence:~1,Dogs,NNS/,bark,VBP/Sentence:~2,Go,VB", "Dogs bark/Go"),
        ("id sentence word/1 1 Dogs/2 1 bark/3 2 Cats/4 2 sleep", "Dogs bark/Cats sleep"),
        ('"word","pos"/"1","Dogs","NOUN"/"2","NA","PROPN"', "Dogs NA"),
        (",0,1,2/0,Dogs,NOUN,2/1,bark,VERB,0", "Dogs bark"),
        ('word,pos,note/Dogs,NOUN,"one//two,~three/"/bark,VERB,', "Dogs bark"),
        ("text token pos/Dogs~bark. Dogs NOUN/Dogs~bark. bark VERB", "Dogs bark"),
        ("Thu Np/nói V/với E/chồng N", "Thu nói với chồng"),
        ("Op VZ|init/de LID|bep/vraag N|soort", "Op de vraag"),
        ("#~one/Dogs~NNS/bark~VBP//#~two/Go~VB", "Dogs bark/Go"),
        ("#one/Dogs NNS/bark VBP//#two/Go VB", "Dogs bark/Go"),
        ("Wort POS/Hunde NN/bellen VVFIN", "Hunde bellen"),
        ("Psi Ncmpn/štekajú Vmip3p", "Psi štekajú"),
        ("Hunde Subst/bellen Verb/laut Adj", "Hunde bellen laut"),
        ("#~SYM/1~CD/wins~VBZ", "# 1 wins"),
    ],
)
def test_other_tables_that_have_one_reading(saved, text, sentences):
    assert "/".join(map(str, formats.read(saved(text)))) == sentences


@pytest.mark.parametrize(
    ("text", "cause", "flag"),
    [
        ("Satz word/7 Dogs/7 bark/8 Cats/8 sleep", "several ways", "sentence,form"),
        ("word head/Dogs 2/bark 0/Cats 2/sleep 0", "several sentences", "form,head"),
        ("0,Dogs,NOUN/1,bark,VERB", "several ways", "-,form,upos"),
        ("Dogs NOUN 52/bark VERB 7", "column 3", "form,upos,-"),
        ("dog Hund/cat Katze", "column", "form,xpos"),
        ("ANNA Hello/BOB Hi/ANNA Bye/BOB Wait", "column", "-,form"),
    ],
)
def test_a_refusal_shows_the_first_rows_and_a_flag(cli, saved, text, cause, flag):
    status, out, err = cli("convert", path := saved(text))
    assert (status, out) == (2, "") and cause in err and f"--columns {flag} " in err
    assert " | ".join(re.split("[ ,]", text.split("/")[1])) in err
    assert cli("convert", path, "--columns", flag).status == 0


def test_indented_text_is_no_table(saved):
    assert formats.opened(saved(" The~dog~barked~at~us./ It~ran.")).format is None


def test_any_cells_give_sentences_or_our_own_error(saved):
    cells = [*'  _0112#",;', "1-2", "2.0", "0.5", "# a", '"a', 'a"', "word", "head", "id", "NOUN"]
    cells += ["root", "Dogs", "bark", "a b", "NA", "", "# global.columns = ID FORM"]
    for seed in range(1000):
        rng = random.Random(seed)
        columns = [rng.sample(cells, rng.choice([1, 2, 4])) for _ in range(rng.randint(1, 10))]
        rows = [map(rng.choice, columns) for _ in range(rng.randint(1, 6))]
        try:
            found = formats.read(saved("\n".join(map(rng.choice("\t,; ").join, rows)), short=False))
        except MaltError as error:
            assert error.place.file.endswith("table")
        else:
            assert all(word.form for sentence in found for word in sentence)


def test_a_line_number_counts_the_lines_inside_a_cell(saved):
    with pytest.raises(MaltError, match=":4: the head 'x'"):
        formats.read(saved('word,head,note/Dogs,2,"one/two"/bark,x,'))


def test_a_header_in_another_language_is_reported(cli):
    assert "from line 2, below its header" in cli("convert", INPUTS / "german-header.txt").err

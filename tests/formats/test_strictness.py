"""Compare `validate`, and the CoNLL-U that we write, with the official validator."""

import random
import re
from pathlib import Path

import pytest

from malt_ref import formats
from malt_ref.formats.text import tokenise

INPUTS = Path(__file__).parents[1] / "inputs"
GOOD = "".join(
    (INPUTS / f"{x}.conllu").read_text("utf-8") for x in ("multiword-range", "empty-node")
)
IDS = ["1-2", "2-4", "3-9", "4-3", "0.1", "1.1", "2.2", "01", "7", "x"]


@pytest.fixture(scope="module")
def passes_level_1():
    udtools = pytest.importorskip("udtools")
    validator = udtools.Validator(lang="en", level=1, output=None)

    def passes(path):
        return bool(validator.validate_files([str(path)]))

    return passes


def damaged(rng):
    lines = GOOD.splitlines()
    k = rng.randrange(len(lines))
    cells = lines[k].split("\t")
    c = rng.randrange(len(cells))
    cells[c] = rng.choice(["", " a", "a ", "a b", "a  b", "e\u0301", "a\tb"])
    row = rng.choice(IDS) + "\ta" + "\t_" * 8
    new = [[], [row, lines[k]], [rng.choice(["", " ", "# late"]), lines[k]], ["\t".join(cells)]]
    lines[k : k + 1] = rng.choice(new)
    return rng.choice(["", "", "", "", "\ufeff"]) + "\n".join(lines) + "\n"


def test_no_file_that_fails_level_1_passes(cli, tmp_path, passes_level_1):
    path, failed = tmp_path / "file.conllu", 0
    for seed in range(150):
        path.write_bytes(damaged(random.Random(seed)).encode())
        official = passes_level_1(path)
        status, out, _ = cli("validate", path)
        assert status or official, f"seed {seed}"
        assert not (official and "CoNLL-U" in out), f"seed {seed}: {out}"
        failed += not official
    assert 75 < failed < 150


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("1-2 1 2-3 2 3", ":3: .*the range 2-3 overlaps"),
        ("1 2-3 2", ":2: .*the range 2-3 runs past the last word"),
        ("1 1.2 2", ":2: .*the empty node 1.2 should be numbered 1.1"),
        ("1 # 2", ":2: .*this comment is inside a sentence"),
    ],
)
def test_each_fault_has_its_line(cli, tmp_path, rows, said):
    def row(id):
        head = str(int(id) - 1) if id.isdigit() else "_"
        return "# late" if id == "#" else f"{id}\ta\t_\tX\t_\t_\t{head}\t_\t_\t_"

    (tmp_path / "file").write_text("\n".join(map(row, rows.split())) + "\n\n")
    status, out, _ = cli("validate", tmp_path / "file")
    assert status == 1 and re.search(said, out)


@pytest.mark.parametrize(
    "name",
    ["several-roots.conll", "three-columns.dp", "layouts/header.csv", "layouts/word-with-tag.txt"],
)
def test_new_conllu_passes_level_1(cli, tmp_path, passes_level_1, name):
    assert cli("convert", INPUTS / name, "--to=conllu", "-o", tmp_path / "out").status == 0
    assert passes_level_1(tmp_path / "out")
    for k, sentence in enumerate(formats.read(tmp_path / "out"), 1):
        text = " ".join(word.form for word in sentence)
        assert sentence.extras == ((0, f"# sent_id = {k}"), (0, f"# text = {text}"))


def test_text_that_is_not_nfc_is_warned_of():
    with pytest.warns(match="NFC"):
        formats.to_text(tokenise("Cafe\u0301 open."))

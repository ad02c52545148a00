import io
import json
import re
import subprocess
import sys
from collections import Counter

import pytest

import malt_ref as malt
from malt_ref.cli import COMMANDS, command_parser

NEWS = malt.sample("economic-news.conllu")
TEST = malt.sample("en-test.conllu")


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "en.malt"
    malt.train(malt.read(malt.sample("en-train.conllu"))[:100]).save(path)
    return path


def test_a_parse_changes_only_heads_and_labels(cli, model, tmp_path):
    assert cli("parse", model, TEST, "-o", tmp_path / "out") == (0, "", "")

    def others(path):
        rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
        return [row[:6] + row[8:] for row in rows]

    assert others(tmp_path / "out") == others(TEST)
    assert json.loads(cli("eval", TEST, tmp_path / "out", "--json").out)["las"] > 65


@pytest.mark.parametrize(
    ("suffix", "format"), [("conll", "conllx"), ("tab", "tab"), ("xml", "xml")]
)
def test_each_format_trains_and_comes_back(cli, tmp_path, suffix, format):
    news = NEWS.with_suffix(f".{suffix}")
    assert (
        cli("train", news, "-o", tmp_path / "m", "--learner=knn", "--learner-options=-k 1").status
        == 0
    )
    assert cli("parse", tmp_path / "m", news, "-o", tmp_path / "out").status == 0
    [parsed] = malt.read(tmp_path / "out")
    assert (parsed.format, [parsed]) == (format, malt.read(news))


def test_plain_text_from_a_flag_a_file_and_standard_input(cli, model, tmp_path, monkeypatch):
    (tmp_path / "text").write_text("The dog barked at the cat.\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"The dog barked at the cat.")))
    ways = [["--text", "The dog barked at the cat."], [tmp_path / "text"], []]
    [out] = {cli("parse", model, *way).out for way in ways}
    assert "1\tThe\tthe\tDET\tDT\tDefinite=Def|PronType=Art\t2\tdet" in out


def test_the_output_may_name_the_input(cli, model, tmp_path):
    (tmp_path / "both").write_bytes(TEST.read_bytes())
    assert cli("parse", model, tmp_path / "both", "-o", tmp_path / "both").status == 0
    assert len(malt.read(tmp_path / "both")) == len(malt.read(TEST))


def test_an_unwritable_model_is_reported_before_the_treebank_is_read(cli, tmp_path):
    status, _, err = cli("train", tmp_path / "no-treebank", "-o", tmp_path / "no-folder" / "m")
    assert status == 2
    assert "no-folder" in err


@pytest.mark.parametrize("command", ["train", "instances"])
def test_a_cycle_is_an_error_with_its_line_and_spoils_no_file(cli, tmp_path, command):
    (tmp_path / "bad").write_text("a\tX\t0\troot\n\nb\tX\t2\tx\nc\tX\t1\tx\n")
    (tmp_path / "out").write_text("old")
    status, _, err = cli(command, tmp_path / "bad", "-o", tmp_path / "out")
    assert (status, (tmp_path / "out").read_text()) == (2, "old")
    assert f"{tmp_path / 'bad'}:3: " in err
    assert "cycle" in err


def test_a_treebank_is_not_a_model(cli):
    assert cli("parse", NEWS, NEWS)[::2] == (
        2,
        f"{NEWS}: this is not a malt-ref model; make one with `malt-ref train`\n",
    )


def test_brackets_are_pointed_to_the_converter(cli, tmp_path):
    (tmp_path / "ptb").write_text("(S (NP (PRP It)) (VP (VBZ works)))\n")
    assert "--head-rules" in cli("train", tmp_path / "ptb", "-o", tmp_path / "m").err


def test_a_closed_pipe_ends_quietly(model, tmp_path):
    (tmp_path / "long").write_bytes(TEST.read_bytes() * 20)
    command = [sys.executable, "-m", "malt_ref", "parse", model, tmp_path / "long"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("copies", [1, 500])
def test_a_closed_pipe_does_not_hide_an_invalid_tree(tmp_path, copies):
    (tmp_path / "bad").write_text("a\tX\t2\tx\nb\tX\t1\tx\n\n" * copies)
    command = [sys.executable, "-m", "malt_ref", "validate", tmp_path / "bad"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)


@pytest.mark.parametrize(("stream", "status"), [("stdin", 2), ("stdout", 0), ("stderr", 0)])
def test_a_standard_stream_may_be_closed(cli, model, monkeypatch, stream, status):
    monkeypatch.setattr(sys, stream, None)
    assert cli("parse", model, *([] if stream == "stdin" else [NEWS])).status == status
    if reopened := getattr(sys, stream):
        reopened.close()


def test_an_empty_name_is_not_standard_input(cli, model, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("A dog barked."))
    assert cli("parse", model, "")[:2] == (2, "")


@pytest.mark.parametrize("name", COMMANDS)
def test_every_argument_has_help_besides_its_default(name):
    for action in command_parser(name)._actions:
        assert action.help and not action.help.startswith("(default"), action.dest


def test_the_demo_shows_a_right_derivation_and_the_votes_for_one_move(cli):
    out = cli("demo").out
    [gold] = [sentence for sentence in malt.read(TEST) if f"gets right: {sentence}\n" in out]
    moves = re.findall(r"^ +\d+  ([A-Z]\S*)", out, re.MULTILINE)
    assert moves == list(map(str, malt.derive(gold, "arc-eager").moves))
    step, move = re.search(r"Why step (\d+) is (\S+):", out).groups()
    votes = Counter()
    for distance, voted in re.findall(r"^neighbour .* (\S+) +(\S+)$", out, re.MULTILINE):
        votes[voted] += 1 / float(distance)
    assert moves[int(step) - 1] == move == max(votes, key=votes.get) and len(votes) > 1
